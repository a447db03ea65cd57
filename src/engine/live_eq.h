#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "engine/eq_state.h"
#include "engine/equalizer_stage.h"
#include "engine/worker.h"
#include "formats/presets/preset_resolver.h"

namespace twiddle {

/// Keeps the playing equalizer at the latest settings, from a design thread. Settings that come faster
/// than it can follow are skipped, but the last always arrives. For any thread but the audio thread.
class LiveEq {
public:
  /// `news` is rung when state() changes.
  explicit LiveEq(std::shared_ptr<Wakeup> news = std::make_shared<Wakeup>());

  void set(const EqSettings& settings);
  EqState state() const;

  /// The stage's stream goes on at another rate.
  void set_rate(double rate_hz);

  /// The name of the output, which the preset's Device lines are matched against.
  void set_device(std::string name);

  /// A stage for a new stream, which follows the settings for as long as it lives. Designs at once, so it can
  /// take a moment. Throws std::runtime_error for a format past the limits.
  std::shared_ptr<Stage> attach(const SoundLayout& layout, size_t typical_call_frames);

private:
  void note_change();
  void step();
  void design_latest();
  EqDesign design_fallback();

  const std::shared_ptr<Wakeup> news_;
  const std::shared_ptr<Wakeup> wakeup_ = std::make_shared<Wakeup>();

  mutable std::mutex mutex_;
  EqSettings wanted_;
  std::optional<double> new_rate_hz_;
  std::string device_name_;
  uint64_t wanted_number_ = 1;
  EqState state_;
  std::weak_ptr<EqualizerStage> stage_;  ///< Changes only with both mutexes held.

  std::mutex design_mutex_;  ///< Guards what follows.
  StreamDesigner designer_;
  uint64_t designed_number_ = 0;
  EqSettings accepted_;
  std::string designed_device_name_;
  std::optional<EqDesign> waiting_design_;

  Worker worker_;
};

}  // namespace twiddle
