#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "dsp/channels.h"

namespace twiddle {

/// One thing that is done to sound. Its methods are wait-free.
class Stage {
public:
  virtual ~Stage() = default;

  /// Audio thread. Takes any number of interleaved frames, and works in place.
  virtual void process(std::span<float> frames) noexcept = 0;

  /// Any thread.
  virtual size_t delay_frames() const noexcept = 0;

  /// Any thread. False while a new setting is on its way; only process() brings it home.
  virtual bool is_settled() const noexcept { return true; }

  /// Any thread. All sound that went in has come out, so silence gives silence.
  virtual bool is_at_rest() const noexcept { return true; }
};

/// All that is done to sound between its source and the speakers or a file. It knows neither, and has no
/// thread.
class Chain {
public:
  /// The stages run in this order.
  Chain(SoundLayout layout, std::vector<std::shared_ptr<Stage>> stages)
      : layout_(std::move(layout)), stages_(std::move(stages)) {}

  const SoundLayout& layout() const { return layout_; }

  void process(std::span<float> frames) noexcept {
    for (const std::shared_ptr<Stage>& stage : stages_) stage->process(frames);
  }

  size_t delay_frames() const noexcept {
    size_t total = 0;
    for (const std::shared_ptr<Stage>& stage : stages_) total += stage->delay_frames();
    return total;
  }

  bool is_settled() const noexcept { return std::ranges::all_of(stages_, &Stage::is_settled); }
  bool is_at_rest() const noexcept { return std::ranges::all_of(stages_, &Stage::is_at_rest); }

private:
  SoundLayout layout_;
  std::vector<std::shared_ptr<Stage>> stages_;
};

/// How the output is moved and lengthened against the input, beyond the chain's own delay.
struct Overhang {
  size_t skipped_frames = 0;  ///< The sound comes this much earlier, at the same length.
  size_t added_frames = 0;
  bool operator==(const Overhang&) const = default;
};

/// Runs a chain on sound of a known end with its delay taken out, so that length and timing are kept.
class AlignedRun {
public:
  explicit AlignedRun(Chain& chain, Overhang overhang = {})
      : chain_(chain),
        early_frames_(chain.delay_frames() + overhang.skipped_frames),
        owed_frames_(early_frames_ + overhang.added_frames) {}

  /// Works in place, and returns the part that is output.
  std::span<const float> process(std::span<float> frames) {
    chain_.process(frames);
    const size_t dropped = std::min(early_frames_, frames.size() / chain_.layout().channels);
    early_frames_ -= dropped;
    return frames.subspan(dropped * chain_.layout().channels);
  }

  /// Hands `take` what the chain still holds, in blocks of at most `block_frames`.
  template <class Take>
  void finish(size_t block_frames, const Take& take) {
    for (size_t owed = owed_frames_; owed > 0; owed -= std::min(owed, block_frames)) {
      std::vector<float> silence(std::min(owed, block_frames) * chain_.layout().channels);
      take(process(silence));
    }
  }

private:
  Chain& chain_;
  size_t early_frames_;
  size_t owed_frames_;
};

}  // namespace twiddle
