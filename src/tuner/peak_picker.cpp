#include "tuner/peak_picker.h"

#include <algorithm>
#include <bit>

#include "dsp/units.h"
#include "dsp/window.h"
#include "fft/vector_math.h"
#include "tuner/noise_floor.h"

namespace twiddle {
namespace {

constexpr double kHighestPeakHz = 9000;
constexpr size_t kMostPeaks = 30;
constexpr double kWindowsPerOctave = 5;

/// Noise alone passes this in one bin of 400.
constexpr double kLeastClearance = 6;

/// Below this much of the strongest peak's amplitude, a peak has no say.
constexpr double kFaintestShare = 0.006;

/// A Hann window's side lobes, at that many bins from a tone, stay under this share of its amplitude.
double side_lobe_share(double bins) {
  return bins < 1.5 ? 0 : 1.6 / (kPi * bins * (bins * bins - 1));
}

}  // namespace

Stft& PeakPicker::stft_for(double seconds) {
  const auto step = static_cast<int>(std::floor(kWindowsPerOctave * std::log2(seconds * 50) + 1e-6));
  if (const auto found = stfts_.find(step); found != stfts_.end()) return found->second;
  const auto length = static_cast<size_t>(rate_hz_ * std::exp2(step / kWindowsPerOctave) / 50);
  return stfts_.try_emplace(step, make_window(WindowShape::kHann, length), std::bit_ceil(length * 3 / 2))
      .first->second;
}

void PeakPicker::estimate_noise(double bins_per_lobe) {
  noise_.resize(power_.size());
  for (size_t start = 0; start < power_.size();) {
    const auto reach = static_cast<size_t>(std::max(10 * bins_per_lobe, 0.2 * start));
    const size_t end = std::min(start + reach / 2, power_.size());
    const size_t last = std::min(end + reach * 3 / 4, power_.size());
    sorted_.clear();
    for (size_t k = start - std::min(start, reach * 3 / 4); k < last; k += 1 + reach / 24)
      sorted_.push_back(power_[k]);
    std::fill(noise_.begin() + start, noise_.begin() + end, noise_power_among(sorted_));
    start = end;
  }
}

PeakList PeakPicker::find(std::span<const float> sound, double seconds) {
  Stft& stft = stft_for(seconds);
  const size_t length = stft.window_length();
  bins_.resize(stft.bin_count());
  stft.forward(sound.last(length), bins_);
  const double bin_hz = rate_hz_ / stft.fft_size();
  const double bins_per_lobe = static_cast<double>(stft.fft_size()) / length;
  power_.assign(static_cast<size_t>(std::min(kHighestPeakHz, 0.49 * rate_hz_) / bin_hz), 0);
  add_power(std::span(bins_).first(power_.size()), 16.0F / length / length, power_);
  estimate_noise(bins_per_lobe);

  PeakList list{.window_seconds = length / rate_hz_};
  std::vector<Peak> found;
  for (size_t k = 1; k + 1 < power_.size(); ++k) {
    list.total_power += power_[k] / (1.5 * bins_per_lobe);
    if (power_[k] < kLeastClearance * noise_[k] || power_[k] <= power_[k - 1] || power_[k] < power_[k + 1])
      continue;
    const double below = std::log(power_[k - 1] / power_[k] + 1e-9);
    const double above = std::log(power_[k + 1] / power_[k] + 1e-9);
    const double offset = 0.5 * (below - above) / (below + above - 1e-12);  // The top of a parabola.
    const double amplitude = std::sqrt(power_[k] * std::exp(0.25 * (above - below) * offset));
    found.push_back({(k + offset) * bin_hz, amplitude, power_[k] / noise_[k],
                     amplitude - std::sqrt(kLeastClearance * noise_[k])});
  }

  std::ranges::sort(found, std::greater{}, &Peak::weight);
  for (const Peak& peak : found) {
    if (list.peaks.size() == kMostPeaks || peak.weight < kFaintestShare * found[0].weight) break;
    const bool is_side_lobe = std::ranges::any_of(list.peaks, [&](const Peak& stronger) {
      return peak.amplitude <
             stronger.amplitude *
                 side_lobe_share(std::abs(peak.frequency_hz - stronger.frequency_hz) * list.window_seconds);
    });
    if (!is_side_lobe) list.peaks.push_back(peak);
  }
  std::ranges::sort(list.peaks, {}, &Peak::frequency_hz);
  return list;
}

}  // namespace twiddle
