#include "analysis/level_meter.h"

#include <ebur128.h>

#include <algorithm>
#include <stdexcept>

#include "dsp/loudness_weights.h"

namespace twiddle {
namespace {

constexpr double kMeterStepSeconds = 0.1;
constexpr double kRecentSeconds = 0.3;
constexpr double kLoudnessGateLufs = -70;

std::optional<double> loudness_of(int (*measure)(ebur128_state*, double*), ebur128_state* state) {
  double value = 0;
  if (measure(state, &value) != EBUR128_SUCCESS || !(value > kSilenceDb)) return std::nullopt;
  return value;
}

int loudness_role(const std::string& speaker, const Speakers& all) {
  const double weight = loudness_weight_of(speaker, all);
  if (weight == 0) return EBUR128_UNUSED;
  return weight > 1 ? EBUR128_LEFT_SURROUND : EBUR128_CENTER;
}

bool starts_with_pair(const Speakers& speakers) {
  return speakers.size() >= 2 &&
         (speakers[0].empty() || (speakers[0].ends_with('L') && speakers[1].ends_with('R')));
}

}  // namespace

struct LevelMeter::Loudness {
  ebur128_state* state = nullptr;
  ~Loudness() {
    if (state != nullptr) ebur128_destroy(&state);
  }
};

void LevelMeter::Sums::add(const Sums& more, double kept_share) {
  for (const auto sum :
       {&Sums::squares, &Sums::left_squares, &Sums::right_squares, &Sums::products, &Sums::samples}) {
    this->*sum = kept_share * this->*sum + more.*sum;
  }
}

std::optional<double> LevelMeter::Sums::correlation() const {
  if (std::min(left_squares, right_squares) <= 1e-14 * samples) return std::nullopt;
  return products / std::sqrt(left_squares * right_squares);
}

LevelMeter::LevelMeter(double rate_hz, const Speakers& speakers, bool is_endless, float full_scale)
    : format_{rate_hz, speakers.size()},
      full_scale_(full_scale),
      starts_with_pair_(starts_with_pair(speakers)),
      loudness_(std::make_unique<Loudness>()),
      step_frames_(format_.frames_in(kMeterStepSeconds)) {
  int mode = EBUR128_MODE_TRUE_PEAK;
  if (rate_hz >= kLowestLoudnessRateHz)
    mode |= EBUR128_MODE_I | EBUR128_MODE_LRA | (is_endless ? EBUR128_MODE_HISTOGRAM : 0);
  loudness_->state = ebur128_init(speakers.size(), std::lround(rate_hz), mode);
  if (loudness_->state == nullptr)
    throw std::runtime_error("loudness cannot be measured at this rate, or on so many channels");
  for (size_t c = 0; c < speakers.size(); ++c)
    ebur128_set_channel(loudness_->state, c, loudness_role(speakers[c], speakers));
}

LevelMeter::~LevelMeter() = default;

void LevelMeter::push(std::span<const float> frames) {
  while (!frames.empty()) {
    const size_t count =
        std::min<size_t>(frames.size() / format_.channels, step_frames_ - frame_count_ % step_frames_);
    measure(frames.first(count * format_.channels));
    ebur128_add_frames_float(loudness_->state, frames.data(), count);
    frames = frames.subspan(count * format_.channels);
    frame_count_ += count;
    if (frame_count_ % step_frames_ == 0) end_step();
  }
}

void LevelMeter::measure(std::span<const float> frames) {
  Sums sums{.samples = static_cast<double>(frames.size())};
  for (const float sample : frames) {
    sums.squares += static_cast<double>(sample) * sample;
    peak_ = std::max(peak_, std::abs(sample));
    levels_.clipped_samples += std::abs(sample) >= full_scale_ ? 1 : 0;
  }
  for (size_t at = 0; starts_with_pair_ && at < frames.size(); at += format_.channels) {
    const double left = frames[at];
    const double right = frames[at + 1];
    sums.left_squares += left * left;
    sums.right_squares += right * right;
    sums.products += left * right;
  }
  total_.add(sums, 1);
  recent_.add(sums, std::exp(-sums.samples / (kRecentSeconds * format_.rate_hz * format_.channels)));
}

void LevelMeter::end_step() {
  if (format_.rate_hz < kLowestLoudnessRateHz) return;
  const uint64_t steps = frame_count_ / step_frames_;
  if (steps >= 4) levels_.momentary_lufs = loudness_of(&ebur128_loudness_momentary, loudness_->state);
  if (steps >= 30) levels_.short_term_lufs = loudness_of(&ebur128_loudness_shortterm, loudness_->state);
  levels_.highest_momentary_lufs = std::max(levels_.highest_momentary_lufs, levels_.momentary_lufs);
  levels_.highest_short_term_lufs = std::max(levels_.highest_short_term_lufs, levels_.short_term_lufs);
}

Levels LevelMeter::levels() const {
  Levels levels = levels_;
  levels.seconds = frame_count_ / format_.rate_hz;
  levels.peak_dbfs = levels.true_peak_dbtp = amplitude_to_db(peak_);
  for (size_t c = 0; c < format_.channels; ++c) {
    double true_peak = 0;
    ebur128_true_peak(loudness_->state, c, &true_peak);
    levels.true_peak_dbtp = std::max(levels.true_peak_dbtp, amplitude_to_db(true_peak));
  }
  levels.rms_dbfs = power_to_db(2 * total_.squares / std::max(total_.samples, 1.0));
  levels.recent_rms_dbfs = power_to_db(2 * recent_.squares / std::max(recent_.samples, 1.0));
  levels.correlation = total_.correlation();
  levels.recent_correlation = recent_.correlation();
  if (levels.highest_momentary_lufs)
    levels.integrated_lufs = loudness_of(&ebur128_loudness_global, loudness_->state);
  if (levels.highest_short_term_lufs >= kLoudnessGateLufs)
    levels.range_lu = loudness_of(&ebur128_loudness_range, loudness_->state);
  return levels;
}

}  // namespace twiddle
