#include "engine/live_denoiser.h"

#include <array>
#include <atomic>

#include "dsp/fade.h"
#include "repair/denoiser.h"

namespace twiddle {

class LiveDenoiseStage final : public Stage {
public:
  explicit LiveDenoiseStage(StreamFormat format)
      : format_(format),
        denoiser_(format, Denoiser::Use::kLive),
        flush_frames_(2 * denoiser_.delay_frames()),
        treated_(denoiser_.hop() * format.channels),
        treated_share_(0, format.rate_hz),
        silent_frames_(flush_frames_) {}

  /// One thread at a time.
  void set(const DenoiseSettings& settings) {
    if (settings.noise != noise_) {
      noise_ = settings.noise;
      noise_bins_ = noise_ ? noise_in_bins(*noise_, format_.rate_hz, denoiser_.hop()) : std::vector<float>();
    }
    slots_[written_slot_] = {settings.is_on, settings.reduce_db, settings.plays_removed, noise_bins_};
    written_slot_ = offered_slot_.exchange(written_slot_ | kIsFresh) & ~kIsFresh;
    is_on_ = settings.is_on;
  }

  void process(std::span<float> frames) noexcept override {
    const bool is_on = take_setting().is_on;
    if (silent_frames_ >= flush_frames_) switch_in_silence(is_on);
    count_silence(frames);
    for (size_t at = 0; at < frames.size() && (is_on || !treated_share_.rests_at(0)); at += treated_.size())
      treat(frames.subspan(at, std::min(treated_.size(), frames.size() - at)), is_on);
    if (!is_on && treated_share_.rests_at(0)) fed_frames_ = 0;
    is_at_rest_.store(fed_frames_ == 0 || silent_frames_ >= flush_frames_, std::memory_order_relaxed);
  }

  size_t delay_frames() const noexcept override { return is_on_ ? denoiser_.delay_frames() : 0; }
  bool is_at_rest() const noexcept override { return is_at_rest_; }

private:
  struct Setting {
    bool is_on = false;
    double reduce_db = 0;
    bool plays_removed = false;
    std::vector<float> noise_bins;
  };

  static constexpr unsigned kIsFresh = 4;

  const Setting& take_setting() noexcept {
    if ((offered_slot_.load() & kIsFresh) == 0) return slots_[used_slot_];
    used_slot_ = offered_slot_.exchange(used_slot_) & ~kIsFresh;
    const Setting& setting = slots_[used_slot_];
    denoiser_.set_noise(setting.noise_bins);
    denoiser_.set_reduction(setting.reduce_db, setting.plays_removed);
    return setting;
  }

  /// With no fade, so that the first sound is neither untreated nor heard twice.
  void switch_in_silence(bool is_on) noexcept {
    treated_share_ = SmoothGain(is_on ? 1 : 0, format_.rate_hz);
    // Sound from before it was switched off is still inside.
    for (; is_on && holds_sound_ && fed_frames_ < flush_frames_; fed_frames_ += denoiser_.hop()) {
      std::ranges::fill(treated_, 0.0F);
      denoiser_.process(treated_);
    }
    if (!is_on) return;
    holds_sound_ = false;
    fed_frames_ = flush_frames_;
  }

  void count_silence(std::span<const float> frames) noexcept {
    const auto last = std::find_if(frames.rbegin(), frames.rend(), [](float sample) { return sample != 0; });
    if (last != frames.rend()) silent_frames_ = 0;
    silent_frames_ += (last - frames.rbegin()) / format_.channels;
  }

  void treat(std::span<float> frames, bool is_on) noexcept {
    const bool is_wanted = is_on && fed_frames_ >= flush_frames_;
    fed_frames_ += frames.size() / format_.channels;
    holds_sound_ = true;
    if (is_wanted && treated_share_.rests_at(1)) return denoiser_.process(frames);
    std::ranges::copy(frames, treated_.begin());
    denoiser_.process(std::span(treated_).first(frames.size()));
    for (size_t at = 0; at < frames.size(); at += format_.channels) {
      const float share = treated_share_.next(is_wanted ? 1 : 0);
      for (size_t i = at; i < at + format_.channels; ++i) frames[i] += share * (treated_[i] - frames[i]);
    }
  }

  const StreamFormat format_;

  // The audio thread's own.
  Denoiser denoiser_;
  const size_t flush_frames_;  ///< After so many, nothing earlier is left in the denoiser.
  std::vector<float> treated_;
  SmoothGain treated_share_;
  size_t silent_frames_;
  size_t fed_frames_ = 0;  ///< Without a break.
  bool holds_sound_ = false;
  unsigned used_slot_ = 0;

  // Each thread has one slot, and swaps it for the third.
  std::array<Setting, 3> slots_;
  std::atomic<unsigned> offered_slot_{1};
  std::atomic<bool> is_on_{false};
  std::atomic<bool> is_at_rest_{true};

  // The setting thread's own.
  unsigned written_slot_ = 2;
  std::shared_ptr<const NoiseProfile> noise_;
  std::vector<float> noise_bins_;
};

bool LiveDenoiser::set(const DenoiseSettings& settings) {
  const std::lock_guard lock(mutex_);
  if (settings == settings_) return false;
  settings_ = settings;
  if (const std::shared_ptr<LiveDenoiseStage> stage = stage_.lock()) stage->set(settings);
  return true;
}

std::shared_ptr<Stage> LiveDenoiser::attach(StreamFormat format) {
  auto stage = std::make_shared<LiveDenoiseStage>(format);
  const std::lock_guard lock(mutex_);
  stage->set(settings_);
  stage_ = stage;
  return stage;
}

}  // namespace twiddle
