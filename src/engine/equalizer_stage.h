#pragma once

#include <atomic>
#include <memory>

#include "base/wakeup.h"
#include "engine/chain.h"
#include "eq/equalizer.h"

namespace twiddle {

/// The equalizer in a chain.
class EqualizerStage final : public Stage {
public:
  /// `designer` wakes the design thread of an equalizer that can change.
  EqualizerStage(StreamFormat format, const EqDesign& design, Equalizer::Options options,
                 std::shared_ptr<Wakeup> designer = nullptr)
      : equalizer_(format, design.filters, options),
        designer_(std::move(designer)),
        delay_frames_(design.report.delay_frames) {}

  void process(std::span<float> frames) noexcept override {
    equalizer_.process(frames);
    if (!is_settled_ || equalizer_.has_sound_to_follow()) designer_->ring();
  }

  size_t delay_frames() const noexcept override { return delay_frames_; }
  bool is_settled() const noexcept override { return is_settled_; }
  bool is_at_rest() const noexcept override { return equalizer_.is_at_rest(); }

  /// While it is not settled, each call of process() wakes the design thread.
  void set_settled(bool is_settled) { is_settled_ = is_settled; }

  /// Design thread, as in Equalizer.
  bool settle() { return equalizer_.settle(); }
  bool withdraw() { return equalizer_.withdraw(); }
  void follow_loudness() { equalizer_.follow_loudness(); }
  void change_to(const EqDesign& design) {
    equalizer_.change_to(design.filters);
    delay_frames_ = design.report.delay_frames;
  }

private:
  Equalizer equalizer_;
  const std::shared_ptr<Wakeup> designer_;
  std::atomic<size_t> delay_frames_;
  std::atomic<bool> is_settled_{true};
};

}  // namespace twiddle
