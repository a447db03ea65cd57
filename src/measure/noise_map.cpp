#include "measure/noise_map.h"

#include <numeric>

#include "dsp/median.h"
#include "dsp/units.h"

namespace twiddle {
namespace {

constexpr double kMapBandsPerOctave = 12;
constexpr size_t kMapBands = 121;
constexpr size_t kMapNeighbours = 2;  ///< To either side, to steady a decay.
constexpr double kMapFrameSeconds = 0.16;
constexpr double kMapStepSeconds = kMapFrameSeconds / 2;

constexpr double kRingDepth = 1e-8;   ///< Of the peak's power: the rest cannot move even a deep notch.
constexpr double kStallDepth = 1e-3;  ///< Under this, a decay that stalls has met a passing noise.
constexpr double kClearOverNoise = 30;

constexpr double kLatestEchoSeconds = 1.2;
constexpr double kLeastEchoShare = 0.003;  ///< Of the energy so far, which is 0.01 dB.
constexpr double kEarliestHarmonicSeconds = -1.5;

double map_band_hz(size_t band) {
  return kLowestAudibleHz * std::exp2(band / kMapBandsPerOctave);
}

/// Densities by band and frame.
struct DensityGrid {
  std::vector<std::vector<double>> bands;
  size_t zero_frame = 0;

  size_t frame_count() const { return bands[0].size(); }
  double seconds_of(size_t frame) const {
    return (static_cast<double>(frame) - zero_frame) * kMapStepSeconds;
  }
};

DensityGrid density_grid(const Deconvolution& deconvolution, double rate_hz) {
  const TimedSound sound{deconvolution.samples, rate_hz, static_cast<double>(deconvolution.zero)};
  DensityGrid grid{.zero_frame = static_cast<size_t>(-sound.seconds_at(0) / kMapStepSeconds) - 1};
  const auto frames_after =
      static_cast<size_t>((deconvolution.to_seconds - kSweepStartSeconds) / kMapStepSeconds);
  grid.bands.assign(kMapBands, std::vector<double>(grid.zero_frame + frames_after));

  const Gate gate{-kMapStepSeconds, 0, 0, kMapStepSeconds};
  const std::vector<float> ones(static_cast<size_t>(kMapFrameSeconds * rate_hz), 1);
  const std::vector<float> taper = TimedSound{ones, rate_hz, ones.size() / 2.0}.through(gate);
  RealFft fft = fft_for(kMapFrameSeconds, rate_hz);
  for (size_t frame = 0; frame < grid.frame_count(); ++frame) {
    const auto part = sound.between(grid.seconds_of(frame) + gate.open, grid.seconds_of(frame) + gate.shut);
    std::vector<float> tapered(std::min(part.size(), taper.size()));
    for (size_t n = 0; n < tapered.size(); ++n) tapered[n] = part[n] * taper[n];
    const std::vector<Complex> bins = padded_spectrum(fft, std::move(tapered));
    for (size_t band = 0; band < kMapBands; ++band) {
      const HzSpan range = HzSpan::around(map_band_hz(band), 1 / kMapBandsPerOctave);
      grid.bands[band][frame] = mean_power_of(bins, rate_hz / fft.size(), range) / gate.noise_seconds();
    }
  }
  return grid;
}

/// A band's densities in the frames that were recorded, but for those in that time.
std::vector<double> recorded_densities(const DensityGrid& grid, size_t band,
                                       const Deconvolution& deconvolution, double skip_from_seconds = 0,
                                       double skip_to_seconds = 0) {
  std::vector<double> recorded;
  recorded.reserve(grid.frame_count());
  for (size_t frame = 0; frame < grid.frame_count(); ++frame) {
    if (grid.seconds_of(frame) > skip_from_seconds && grid.seconds_of(frame) < skip_to_seconds) continue;
    const double seconds = sweep_seconds_at(map_band_hz(band)) + grid.seconds_of(frame);
    if (seconds - kMapStepSeconds > deconvolution.from_seconds &&
        seconds + kMapStepSeconds < deconvolution.to_seconds)
      recorded.push_back(grid.bands[band][frame]);
  }
  return recorded;
}

/// The response, its harmonics and any passing noise fill less than half of the time that was recorded.
double steady_density(const DensityGrid& grid, size_t band, const Deconvolution& deconvolution) {
  // The median of a noise's power lies under its mean, the more so the fewer values each reading averages.
  const HzSpan range = HzSpan::around(map_band_hz(band), 1 / kMapBandsPerOctave);
  const double values = 1 + (range.high - range.low) * kMapFrameSeconds / 2;
  return upper_median_of(recorded_densities(grid, band, deconvolution)) / std::pow(1 - 1 / (9 * values), 3);
}

template <class Value>
double sum_around(size_t band, const Value& value_of) {
  double sum = 0;
  for (size_t other = band - std::min(band, kMapNeighbours);
       other < std::min(band + kMapNeighbours + 1, kMapBands); ++other)
    sum += value_of(other);
  return sum;
}

DensityGrid steadied(const DensityGrid& grid) {
  DensityGrid wide = grid;
  for (size_t band = 0; band < kMapBands; ++band) {
    for (size_t frame = 0; frame < grid.frame_count(); ++frame)
      wide.bands[band][frame] = sum_around(band, [&](size_t other) { return grid.bands[other][frame]; });
  }
  return wide;
}

/// The frame in which a response has sunk into the noise.
size_t end_of_decay(const DensityGrid& grid, size_t band, double noise) {
  constexpr size_t kSpan = 4;
  const auto powers = std::span(grid.bands[band]).subspan(grid.zero_frame);
  const auto mean_from = [&](size_t first) {
    const auto part = powers.subspan(first, std::min(kSpan, powers.size() - first));
    return std::accumulate(part.begin(), part.end(), 0.0) / part.size();
  };
  const auto early = powers.first(std::min(kSpan + 1, powers.size()));
  const size_t top = std::ranges::max_element(early) - early.begin();
  size_t frame = top + 1;
  for (; frame < powers.size(); ++frame) {
    const double ahead = mean_from(frame);
    if (ahead <= std::max(2 * noise, kRingDepth * powers[top])) break;
    const bool is_faint = powers[frame] < kStallDepth * powers[top];
    if (is_faint && (powers[frame] <= noise || (frame >= kSpan && ahead > mean_from(frame - kSpan)))) break;
  }
  return grid.zero_frame + frame;
}

/// The frame after the last echo that follows a lull, or `end` if there is none. An echo stands out of the
/// band's gusts, and has no knock at the same moment at the frequencies just ahead of the sweep.
size_t end_of_echoes(const DensityGrid& grid, size_t band, size_t end, double gusts) {
  constexpr double kOverGusts = 5;
  constexpr double kOverKnock = 30;  // A knock is mostly bass, and so is fainter where it is looked for.
  const std::vector<double>& powers = grid.bands[band];
  const double energy = std::accumulate(&powers[grid.zero_frame], powers.data() + end, 0.0);
  const size_t quiet_frame = grid.zero_frame - 2;
  for (size_t frame = end; frame < powers.size() && grid.seconds_of(frame) <= kLatestEchoSeconds; ++frame) {
    const double octaves_ahead = (grid.seconds_of(frame) - grid.seconds_of(quiet_frame)) / kSecondsPerOctave;
    const size_t ahead = band + std::lround(octaves_ahead * kMapBandsPerOctave);
    if (ahead >= kMapBands) break;
    if (powers[frame] >
        std::max({kLeastEchoShare * energy, kOverGusts * gusts, kOverKnock * grid.bands[ahead][quiet_frame]}))
      end = frame + 1;
  }
  return end;
}

}  // namespace

NoiseMap::NoiseMap(const Deconvolution& deconvolution, double rate_hz) : bands_(kMapBands) {
  const DensityGrid fine = density_grid(deconvolution, rate_hz);
  for (size_t band = 0; band < kMapBands; ++band) {
    bands_[band].density = steady_density(fine, band, deconvolution);
    bands_[band].gust_density = quantile_of(
        recorded_densities(fine, band, deconvolution, kEarliestHarmonicSeconds, kLatestEchoSeconds), 0.9);
  }
  const DensityGrid grid = steadied(fine);
  for (size_t band = 0; band < kMapBands; ++band) {
    const double noise = sum_around(band, [&](size_t other) { return bands_[other].density; });
    const double gusts = sum_around(band, [&](size_t other) { return bands_[other].gust_density; });
    bands_[band].ring_seconds =
        grid.seconds_of(end_of_echoes(grid, band, end_of_decay(grid, band, noise), gusts));
    const double peak = std::max(grid.bands[band][grid.zero_frame], grid.bands[band][grid.zero_frame + 1]);
    bands_[band].clarity = peak > 0 ? 1 / (1 + std::pow(kClearOverNoise * noise / peak, 2)) : 0;
  }
}

size_t NoiseMap::band_at(double hz) const {
  const double place = kMapBandsPerOctave * std::log2(std::max(hz / kLowestAudibleHz, 1.0));
  return std::min<size_t>(std::lround(place), bands_.size() - 1);
}

double NoiseMap::mean_over(HzSpan range, double MapBand::*value) const {
  const size_t first = band_at(range.low);
  const size_t last = std::max(first, band_at(range.high));
  double sum = 0;
  double weights = 0;
  for (size_t band = first; band <= last; ++band) {
    sum += map_band_hz(band) * (bands_[band].*value);
    weights += map_band_hz(band);
  }
  return sum / weights;
}

double NoiseMap::clarity(double hz) const {
  const double place = std::clamp(kMapBandsPerOctave * std::log2(std::max(hz, 1.0) / kLowestAudibleHz), 0.0,
                                  bands_.size() - 1.001);
  const auto below = static_cast<size_t>(place);
  return std::lerp(bands_[below].clarity, bands_[below + 1].clarity, place - below);
}

}  // namespace twiddle
