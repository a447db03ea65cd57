#include "tuner/look.h"

#include <algorithm>
#include <bit>

#include "dsp/units.h"
#include "dsp/window.h"
#include "fft/vector_math.h"
#include "tuner/noise_floor.h"

namespace twiddle {
namespace {

/// The second partial of C8.
constexpr double kHighestPeakHz = 9000;

/// Enough for two strings' partials.
constexpr size_t kMostPeaks = 36;

/// Noise alone passes this in one bin of 400.
constexpr double kLeastClearance = 6;

/// Below this much of the strongest peak's amplitude, a peak has no say.
constexpr double kFaintestShare = 0.006;

/// Sound counts as new for this long after half of it has entered the window: time enough to choose it.
constexpr double kFreshSeconds = 0.08;

/// "A moment ago" is this long, so that it holds a crest of each beat and each swing of vibrato.
constexpr double kEarlierSeconds = 0.16;

/// Of a Hann window.
constexpr double kNoiseWidthBins = 1.5;

/// Its side lobes, at that many bins from a tone, stay under this share of the tone's amplitude.
double side_lobe_share(double bins) {
  constexpr double kAllowanceForDecay = 1.6;
  return bins < kNoiseWidthBins ? 0 : kAllowanceForDecay / (kPi * bins * (bins * bins - 1));
}

Peak peak_of(double frequency_hz, double amplitude, double noise_power) {
  return {frequency_hz, amplitude, amplitude * amplitude / noise_power,
          amplitude - std::sqrt(kLeastClearance * noise_power)};
}

Stft padded_hann(size_t length) {
  return {make_window(WindowShape::kHann, length), std::bit_ceil(length * 3 / 2)};
}

}  // namespace

Look::Look(double rate_hz, double window_seconds, int period_hops)
    : rate_hz_(rate_hz),
      stft_(padded_hann(std::lround(rate_hz * window_seconds))),
      bin_hz_(rate_hz / stft_.fft_size()),
      padding_(static_cast<double>(stft_.fft_size()) / stft_.window_length()),
      period_hops_(period_hops),
      bins_(stft_.bin_count()),
      power_(static_cast<size_t>(std::min(kHighestPeakHz, 0.49 * rate_hz) / bin_hz_)),
      noise_(power_),
      earlier_(power_),
      recent_count_(std::lround((window_seconds / 2 + kFreshSeconds) / (period_hops * kPitchHopSeconds))),
      all_{.window_seconds = stft_.window_length() / rate_hz},
      fresh_(all_) {
  past_.assign(recent_count_ + std::lround(kEarlierSeconds / (period_hops * kPitchHopSeconds)), power_);
}

bool Look::step(std::span<const float> sound) {
  sound_ = sound;
  if (hops_until_due_-- > 0) return false;
  hops_until_due_ = period_hops_ - 1;
  const auto length = static_cast<float>(stft_.window_length());
  stft_.forward(sound.last(stft_.window_length()), bins_);
  std::ranges::fill(power_, 0.0F);
  add_power(std::span(bins_).first(power_.size()), 16 / length / length, power_);
  remember();
  estimate_noise();
  find_peaks();
  find_fresh_peaks();
  return true;
}

void Look::remember() {
  std::rotate(past_.begin(), past_.begin() + 1, past_.end());
  past_.back() = power_;
  earlier_ = past_[0];
  for (size_t i = 1; i + recent_count_ < past_.size(); ++i) hold_highest(past_[i], earlier_);
}

double Look::amplitude_in(std::span<const float> power, double frequency_hz) const {
  const auto below = static_cast<size_t>(frequency_hz / bin_hz_);
  return below + 1 < power.size() ? std::sqrt(std::max(power[below], power[below + 1])) : 0;
}

void Look::estimate_noise() {
  // Wide enough to reach between partials, narrow enough to follow the noise's colour.
  constexpr double kLeastReachBins = 10;
  constexpr double kReachShare = 0.2;
  constexpr size_t kSamplesPerReach = 24;
  for (size_t start = 0; start < power_.size();) {
    const auto reach = static_cast<size_t>(std::max(kLeastReachBins * padding_, kReachShare * start));
    const size_t end = std::min(start + reach / 2, power_.size());
    const size_t last = std::min(end + reach * 3 / 4, power_.size());
    sorted_.clear();
    for (size_t k = start - std::min(start, reach * 3 / 4); k < last; k += 1 + reach / kSamplesPerReach)
      sorted_.push_back(power_[k]);
    std::fill(noise_.begin() + start, noise_.begin() + end, noise_power_among(sorted_));
    start = end;
  }
}

void Look::find_peaks() {
  std::vector<Peak> found;
  all_.total_power = 0;
  for (size_t k = 1; k + 1 < power_.size(); ++k) {
    all_.total_power += power_[k];
    if (power_[k] < kLeastClearance * noise_[k] || power_[k] <= power_[k - 1] || power_[k] < power_[k + 1])
      continue;
    const double below = std::log(power_[k - 1] / power_[k] + 1e-9);
    const double above = std::log(power_[k + 1] / power_[k] + 1e-9);
    const double offset = 0.5 * (below - above) / (below + above - 1e-12);  // The top of a parabola.
    found.push_back(peak_of((k + offset) * bin_hz_,
                            std::sqrt(power_[k] * std::exp(0.25 * (above - below) * offset)), noise_[k]));
  }
  all_.total_power /= kNoiseWidthBins * padding_;

  std::ranges::sort(found, std::greater{}, &Peak::weight);
  all_.peaks.clear();
  for (const Peak& peak : found) {
    if (all_.peaks.size() == kMostPeaks || peak.weight < kFaintestShare * found[0].weight) break;
    const bool is_side_lobe = std::ranges::any_of(all_.peaks, [&](const Peak& stronger) {
      return peak.amplitude <
             stronger.amplitude *
                 side_lobe_share(std::abs(peak.frequency_hz - stronger.frequency_hz) * window_seconds());
    });
    if (!is_side_lobe) all_.peaks.push_back(peak);
  }
  std::ranges::sort(all_.peaks, {}, &Peak::frequency_hz);
}

void Look::find_fresh_peaks() {
  fresh_.total_power = 0;
  for (size_t k = 1; k < power_.size(); ++k) {
    if (power_[k] <= earlier_[k]) continue;
    const float gain = std::sqrt(power_[k]) - std::sqrt(earlier_[k]);
    fresh_.total_power += gain * gain;
  }
  fresh_.total_power /= kNoiseWidthBins * padding_;
  fresh_.peaks.clear();
  for (const Peak& peak : all_.peaks) {
    const double kept_share = 1 - earlier_amplitude_at(peak.frequency_hz) / amplitude_at(peak.frequency_hz);
    const Peak gain = peak_of(peak.frequency_hz, kept_share * peak.amplitude,
                              peak.amplitude * peak.amplitude / peak.clearance);
    if (gain.weight > 0) fresh_.peaks.push_back(gain);
  }
}

}  // namespace twiddle
