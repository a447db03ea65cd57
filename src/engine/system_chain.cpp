#include "engine/system_chain.h"

#include <algorithm>

#include "engine/feed.h"

namespace twiddle {
namespace {

/// PipeWire's quantum lies between 256 and 2048 frames on a desktop.
constexpr size_t kTypicalCycleFrames = 512;
constexpr double kOverheardSeconds = 0.5;
constexpr double kMetersFallSeconds = 3;

std::shared_ptr<Stage> designed_stage(LiveEq& eq, const SoundLayout& layout, const EqSettings& settings,
                                      const std::string& output_name) {
  eq.set_device(output_name);
  eq.set(settings);
  return eq.attach(layout, kTypicalCycleFrames);
}

}  // namespace

SystemChain::SystemChain(const SoundLayout& layout, const EqSettings& settings, std::shared_ptr<Wakeup> news,
                         const std::string& output_name)
    : news_(std::move(news)),
      rate_hz_(layout.rate_hz),
      eq_(news_),
      limiter_(std::make_shared<LimiterStage>(layout)),
      chain_(layout, {designed_stage(eq_, layout, settings, output_name), limiter_}),
      before_(layout, kOverheardSeconds),
      after_(layout, kOverheardSeconds) {}

void SystemChain::set_rate(double rate_hz) {
  rate_hz_ = rate_hz;
  eq_.set_rate(rate_hz);
}

void SystemChain::process(std::span<float> frames) noexcept {
  const bool has_overloaded = clip_count() > 0;
  if (is_overheard_) {
    process_overheard(frames);
  } else {
    chain_.process(frames);
  }
  if (!has_overloaded && clip_count() > 0) news_->ring();
}

void SystemChain::process_overheard(std::span<float> frames) noexcept {
  silence_broken_samples(frames);
  const bool fits = before_.write(frames);
  chain_.process(frames);
  if (fits) after_.write(frames);
  const size_t frame_count = frames.size() / chain_.layout().channels;
  owed_frames_ = chain_.is_at_rest() ? owed_frames_ - std::min<size_t>(owed_frames_, frame_count)
                                     : chain_.layout().frames_in(kMetersFallSeconds);
  if (after_.waiting_frames() >= after_.format().frames_in(kFeedBatchSeconds)) news_->ring();
}

size_t SystemChain::overhear(std::span<float> before, std::span<float> after) {
  return before_.read(before.first(after_.read(after)));
}

}  // namespace twiddle
