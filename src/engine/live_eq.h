#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "engine/engine_state.h"
#include "engine/worker.h"
#include "eq/designer.h"
#include "eq/equalizer.h"

namespace twiddle {

/// Keeps the playing equalizer at the latest settings, from a design thread. Settings that come faster
/// than it can follow are skipped, but the last always arrives. For any thread but the audio thread.
class LiveEq {
public:
  using State = EqState;

  LiveEq();

  void set(const EqSettings& settings);
  State state() const;

  /// An equalizer for a new stream, which follows the settings for as long as it lives. Designs at once,
  /// so it can take a moment. Throws std::runtime_error for a format past the limits.
  std::shared_ptr<Equalizer> attach(double rate_hz, const Speakers& speakers, size_t typical_call_frames);

private:
  std::chrono::milliseconds step();
  void design_latest();

  mutable std::mutex mutex_;
  EqSettings wanted_;
  uint64_t wanted_number_ = 1;
  State state_;

  std::mutex design_mutex_;  ///< Guards what follows.
  EqDesigner designer_;
  uint64_t designed_number_ = 0;
  std::optional<EqFilters> waiting_filters_;
  std::weak_ptr<Equalizer> equalizer_;

  Worker worker_;
};

}  // namespace twiddle
