#include "piano/stroke_peaks.h"

#include <bit>

#include "dsp/median.h"
#include "dsp/units.h"
#include "dsp/window.h"
#include "fft/real_fft.h"

namespace twiddle {
namespace {

constexpr double kBlockSeconds = 0.01;
constexpr size_t kLoudBlocks = 10;     ///< So that a click does not pass for the stroke.
constexpr double kOnsetDb = -15;       ///< Under the stroke's loudest.
constexpr size_t kHammerBlocks = 2;    ///< Left out: mostly thump.
constexpr double kLeastSeconds = 0.1;  ///< Less tells no key from its neighbour.

constexpr double kLowestPeakHz = 24;
constexpr double kHighestPeakHz = 16000;
constexpr double kPeakRangeDb = 70;

/// Over the median beside it. Noise alone reaches the first, and a peak counts in full from the second.
constexpr double kNoiseReachDb = 13;
constexpr double kClearPeakDb = 30;
constexpr double kLeastNoteDb = 20;  ///< With no peak so clear, all are taken for noise.

/// A peak stands for all that lies this near: its window's skirts, and the other strings of a unison.
constexpr double kSkirtBins = 4;
constexpr double kLeastReachHz = 7;
constexpr double kUnisonShare = 0.005;
constexpr double kFloorReaches = 12;  ///< Wide enough for the median to lie between the peaks.

std::vector<float> stroke_levels_db(std::span<const float> sound) {
  RealFft fft(2 * std::bit_ceil(sound.size()));
  AlignedVector<float> padded = make_window(WindowShape::kHann, sound.size());
  for (size_t n = 0; n < sound.size(); ++n) padded[n] *= sound[n];
  padded.resize(fft.size(), 0);
  AlignedVector<Complex> spectrum(fft.bin_count());
  fft.forward(padded, spectrum);
  std::vector<float> levels(spectrum.size());
  for (size_t bin = 0; bin < levels.size(); ++bin) {
    const double power = std::norm(std::complex<double>(spectrum[bin]));
    levels[bin] = static_cast<float>(std::isfinite(power) ? power_to_db(power) : kSilenceDb);
  }
  return levels;
}

std::span<const float> bins_around(std::span<const float> levels, size_t bin, double reach_bins) {
  const auto reach = static_cast<size_t>(reach_bins);
  const size_t first = bin - std::min(bin, reach);
  return levels.subspan(first, std::min(bin + reach + 1, levels.size()) - first);
}

double median_db(std::span<const float> levels) {
  return upper_median_of<float>({levels.begin(), levels.end()});
}

}  // namespace

std::span<const float> loudest_stroke(std::span<const float> sound, double rate_hz) {
  const size_t block = std::max<size_t>(1, std::lround(kBlockSeconds * rate_hz));
  std::vector<double> energies(sound.size() / block);
  if (energies.size() < kLoudBlocks) return {};
  for (size_t i = 0; i < energies.size(); ++i) {
    double sum = 0;
    for (const double sample : sound.subspan(i * block, block)) {
      sum += sample;
      energies[i] += sample * sample;
    }
    energies[i] -= sum * sum / static_cast<double>(block);  // An offset is no sound.
  }
  size_t onset = 0;
  double most = 0;
  for (size_t i = 0; i + kLoudBlocks <= energies.size(); ++i) {
    double sum = 0;
    for (size_t k = 0; k < kLoudBlocks; ++k) sum += energies[i + k];
    if (sum <= most) continue;
    most = sum;
    onset = i;
  }
  const double least = most / kLoudBlocks * db_to_power(kOnsetDb);
  while (onset > 0 && energies[onset - 1] > least) --onset;
  return sound.subspan((onset + kHammerBlocks) * block);
}

std::vector<StrokePeak> stroke_peaks(std::span<const float> stroke, double rate_hz, double seconds) {
  stroke = stroke.first(std::min<size_t>(stroke.size(), std::lround(seconds * rate_hz)));
  const double length_seconds = static_cast<double>(stroke.size()) / rate_hz;
  if (length_seconds < kLeastSeconds) return {};
  const std::vector<float> levels = stroke_levels_db(stroke);
  const double bin_hz = rate_hz / 2 / static_cast<double>(levels.size() - 1);
  const double least_db = std::ranges::max(levels) - kPeakRangeDb;
  const double skirt_hz = std::max(kLeastReachHz, kSkirtBins / length_seconds);
  std::vector<StrokePeak> peaks;
  double clearest_db = 0;
  for (size_t bin = 1; bin + 1 < levels.size(); ++bin) {
    const double hz = static_cast<double>(bin) * bin_hz;
    const double below = levels[bin - 1];
    const double level = levels[bin];
    const double above = levels[bin + 1];
    if (hz < kLowestPeakHz || hz > kHighestPeakHz || level < least_db || level <= below || level < above)
      continue;
    const double reach_hz = std::max(skirt_hz, kUnisonShare * hz);
    if (level < std::ranges::max(bins_around(levels, bin, reach_hz / bin_hz))) continue;
    const double clear_db = level - median_db(bins_around(levels, bin, kFloorReaches * reach_hz / bin_hz));
    if (clear_db <= kNoiseReachDb) continue;
    clearest_db = std::max(clearest_db, clear_db);
    const double trust = std::min(1.0, (clear_db - kNoiseReachDb) / (kClearPeakDb - kNoiseReachDb));
    peaks.push_back({hz + bin_hz * (above - below) / (2 * (2 * level - below - above)),
                     trust * trust * db_to_amplitude(level), clear_db});
  }
  if (clearest_db < kLeastNoteDb) peaks.clear();
  return peaks;
}

}  // namespace twiddle
