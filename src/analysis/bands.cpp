#include "analysis/bands.h"

#include <bit>

namespace twiddle {
namespace {

double octave_ratio(double octaves) {
  return std::pow(10.0, 0.3 * octaves);
}

/// Bin k covers k - ½ to k + ½, and counts by the share of it that lies within the range.
double sum_of_bins(const Spectrum& spectrum, double low_hz, double high_hz) {
  if (high_hz <= low_hz) return 0;
  const double low = low_hz <= 0 ? 0 : low_hz / spectrum.bin_hz() + 0.5;
  const double high =
      high_hz >= spectrum.rate_hz / 2 ? spectrum.power.size() : high_hz / spectrum.bin_hz() + 0.5;
  double sum = 0;
  for (auto k = static_cast<size_t>(low); k < high && k < spectrum.power.size(); ++k) {
    sum += spectrum.power[k] * (std::min(k + 1.0, high) - std::max<double>(k, low));
  }
  return sum;
}

}  // namespace

std::vector<OctaveBand> octave_bands(int per_octave, double rate_hz) {
  std::vector<OctaveBand> bands;
  const double half_width = octave_ratio(0.5 / per_octave);
  for (int index = -7 * per_octave; index <= 5 * per_octave; ++index) {
    const double centre_hz = 1000 * octave_ratio((index + (per_octave % 2 == 0 ? 0.5 : 0)) / per_octave);
    const OctaveBand band{centre_hz / half_width, centre_hz, centre_hz * half_width};
    if (band.high_hz > kLowestAudibleHz && band.low_hz < kHighestAudibleHz && centre_hz < rate_hz / 2)
      bands.push_back(band);
  }
  return bands;
}

size_t fft_size_for_bands(int per_octave, double rate_hz) {
  constexpr double kBinsInLowestBand = 6;
  const OctaveBand lowest = octave_bands(per_octave, rate_hz).front();
  return std::min(
      std::bit_ceil(static_cast<size_t>(kBinsInLowestBand * rate_hz / (lowest.high_hz - lowest.low_hz))),
      kMostFftSize);
}

double power_between(const Spectrum& spectrum, double low_hz, double high_hz) {
  return sum_of_bins(spectrum, low_hz, high_hz) / spectrum.noise_bandwidth_bins;
}

void smoothed_levels_db(const Spectrum& spectrum, int per_octave, std::span<const double> centres_hz,
                        std::span<float> levels_db) {
  // Summed from the top down, where music is quietest, so that the differences keep their digits.
  std::vector<double> above(spectrum.power.size() + 1);
  for (size_t k = spectrum.power.size(); k-- > 0;) above[k] = above[k + 1] + spectrum.power[k];
  const auto sum_above = [&](double position) {
    const size_t k = std::min(static_cast<size_t>(position), spectrum.power.size() - 1);
    return above[k] - (position - k) * spectrum.power[k];
  };
  const double half_width = octave_ratio(0.5 / per_octave);
  for (size_t i = 0; i < centres_hz.size(); ++i) {
    const double centre = centres_hz[i] / spectrum.bin_hz();
    const double low = std::min(centre / half_width + 0.5, centre);  // One bin wide at least.
    const double high =
        std::min<double>(std::max(centre * half_width + 0.5, centre + 1), spectrum.power.size());
    levels_db[i] = centres_hz[i] > spectrum.rate_hz / 2
                       ? kSilenceDb
                       : power_to_db((sum_above(low) - sum_above(high)) / (high - low));
  }
}

}  // namespace twiddle
