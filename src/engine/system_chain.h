#pragma once

#include <atomic>
#include <memory>
#include <span>

#include "audio/system_insert.h"
#include "engine/limiter_stage.h"
#include "engine/live_eq.h"
#include "engine/tap.h"

namespace twiddle {

/// The chain as it runs on the computer's sound, for one output.
class SystemChain final : public InsertProcessor {
public:
  /// Designs at once, so the curve holds from the first sample. `news` is rung when eq_state() or the delay
  /// changes, and while it is overheard, whenever there is sound to fetch. Throws std::runtime_error for a
  /// layout past the limits.
  SystemChain(const SoundLayout& layout, const EqSettings& settings, std::shared_ptr<Wakeup> news,
              const std::string& output_name = {});

  void process(std::span<float> frames) noexcept override;
  bool is_at_rest() const noexcept override {
    return chain_.is_at_rest() && (!is_overheard_ || owed_frames_ == 0);
  }
  double delay_seconds() const override { return chain_.delay_frames() / rate_hz_.load(); }
  void set_rate(double rate_hz) override;

  // Not for the audio thread.
  void set_equalizer(const EqSettings& settings) { eq_.set(settings); }
  EqState eq_state() const { return eq_.state(); }
  SoundLayout layout() const { return {rate_hz_, chain_.layout().speakers}; }

  /// How many calls have needed the limiter.
  uint64_t clip_count() const { return limiter_->overload_count(); }

  void set_overheard(bool is_overheard) { is_overheard_ = is_overheard; }

  /// For one thread. Fills both, which are equally long, with the same frames before and after the chain.
  /// Returns the count of samples.
  size_t overhear(std::span<float> before, std::span<float> after);

private:
  void process_overheard(std::span<float> frames) noexcept;

  const std::shared_ptr<Wakeup> news_;
  std::atomic<double> rate_hz_;
  LiveEq eq_;
  const std::shared_ptr<LimiterStage> limiter_;
  Chain chain_;
  std::atomic<bool> is_overheard_{false};
  std::atomic<size_t> owed_frames_{0};  ///< Of silence, for the listener's meters to fall.
  Tap before_;
  Tap after_;  ///< Written second and read first, so it has room and `before_` has sound whenever the other
               ///< does.
};

}  // namespace twiddle
