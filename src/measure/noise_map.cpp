#include "measure/noise_map.h"

#include <numeric>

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

double map_band_hz(size_t band) {
  return kLowestAudibleHz * std::exp2(band / kMapBandsPerOctave);
}

/// The median of a noise's power lies under its mean, the more so the fewer values each reading averages.
double median_over_mean(double width_hz) {
  const double values = 1 + width_hz * kMapFrameSeconds / 2;
  return std::pow(1 - 1 / (9 * values), 3);
}

/// How many frames after the first a response needs to sink into the noise.
size_t frames_of_ring(std::span<const double> powers, double noise) {
  constexpr size_t kSpan = 4;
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
  return frame;
}

}  // namespace

NoiseMap::NoiseMap(const Deconvolution& deconvolution, double rate_hz) : bands_(kMapBands) {
  const TimedSound sound{deconvolution.samples, rate_hz, static_cast<double>(deconvolution.zero)};
  const auto frames_before = static_cast<size_t>(-sound.seconds_at(0) / kMapStepSeconds) - 1;
  const size_t frame_count =
      frames_before + static_cast<size_t>((deconvolution.to_seconds - kSweepStartSeconds) / kMapStepSeconds);
  const auto seconds_of = [&](size_t frame) {
    return (static_cast<double>(frame) - frames_before) * kMapStepSeconds;
  };

  const Gate gate{-kMapStepSeconds, 0, 0, kMapStepSeconds};
  const std::vector<float> ones(static_cast<size_t>(kMapFrameSeconds * rate_hz), 1);
  const std::vector<float> taper = TimedSound{ones, rate_hz, ones.size() / 2.0}.through(gate);
  RealFft fft = fft_for(kMapFrameSeconds, rate_hz);
  std::vector<std::vector<double>> densities(kMapBands, std::vector<double>(frame_count));
  for (size_t frame = 0; frame < frame_count; ++frame) {
    const auto part = sound.between(seconds_of(frame) + gate.open, seconds_of(frame) + gate.shut);
    std::vector<float> tapered(std::min(part.size(), taper.size()));
    for (size_t n = 0; n < tapered.size(); ++n) tapered[n] = part[n] * taper[n];
    const std::vector<Complex> bins = padded_spectrum(fft, std::move(tapered));
    for (size_t band = 0; band < kMapBands; ++band) {
      const HzSpan range = HzSpan::around(map_band_hz(band), 1 / kMapBandsPerOctave);
      densities[band][frame] = mean_power_of(bins, rate_hz / fft.size(), range) / gate.noise_seconds();
    }
  }

  // The response, its harmonics and any passing noise fill less than half of the time that was recorded.
  for (size_t band = 0; band < kMapBands; ++band) {
    const double hz = map_band_hz(band);
    std::vector<double> recorded;
    recorded.reserve(frame_count);
    for (size_t frame = 0; frame < frame_count; ++frame) {
      const double seconds = sweep_seconds_at(hz) + seconds_of(frame);
      if (seconds + gate.open > deconvolution.from_seconds && seconds + gate.shut < deconvolution.to_seconds)
        recorded.push_back(densities[band][frame]);
    }
    const HzSpan range = HzSpan::around(hz, 1 / kMapBandsPerOctave);
    bands_[band].density = median_among(std::move(recorded)) / median_over_mean(range.high - range.low);
  }

  for (size_t band = 0; band < kMapBands; ++band) {
    std::vector<double> powers(frame_count - frames_before);
    double noise = 0;
    for (size_t other = band - std::min(band, kMapNeighbours);
         other < std::min(band + kMapNeighbours + 1, kMapBands); ++other) {
      noise += bands_[other].density;
      for (size_t i = 0; i < powers.size(); ++i) powers[i] += densities[other][frames_before + i];
    }
    bands_[band].ring_seconds = frames_of_ring(powers, noise) * kMapStepSeconds;
    const double peak = std::max(powers[0], powers[1]);
    bands_[band].clarity = peak > 0 ? 1 / (1 + std::pow(kClearOverNoise * noise / peak, 2)) : 0;
  }
}

size_t NoiseMap::band_at(double hz) const {
  const double place = kMapBandsPerOctave * std::log2(std::max(hz / kLowestAudibleHz, 1.0));
  return std::min<size_t>(std::lround(place), bands_.size() - 1);
}

double NoiseMap::density(HzSpan range) const {
  const size_t first = band_at(range.low);
  const size_t last = std::max(first, band_at(range.high));
  double sum = 0;
  double weights = 0;
  for (size_t band = first; band <= last; ++band) {
    sum += map_band_hz(band) * bands_[band].density;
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
