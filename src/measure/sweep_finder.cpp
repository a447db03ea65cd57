#include "measure/sweep_finder.h"

#include <bit>
#include <numeric>

#include "measure/pieces.h"
#include "measure/sweep_layout.h"

// Correlation with the sweep gathers it into one moment in all octaves at once. Any other sound is smeared,
// and reaches each octave at another time.
namespace twiddle {
namespace {

constexpr double kSearchBlockSeconds = 20;
constexpr double kSearchCellSeconds = 0.02;  ///< Holds what a drifting clock smears.
constexpr double kLowestSearchHz = 30;

// A cell is compared with those a little before it, where the response has not begun.
constexpr size_t kFarCellsBefore = 16;
constexpr size_t kNearCellsBefore = 5;

constexpr double kChanceRise = 4;      ///< Noise often rises by this factor of power.
constexpr double kFullRise = 1e4;      ///< More adds no certainty.
constexpr double kSearchDepth = 1e-7;  ///< Under the strongest cell, there are only rounding errors.

/// The sum of the logarithms of the rises beyond chance, without the octave that rises most.
constexpr double kLeastSweepScore = 4;

/// The power of one octave of a correlation, cell by cell.
std::vector<double> octave_cells(std::span<const Complex> spectrum, double centre_bin, size_t cell_count) {
  const auto first = static_cast<size_t>(centre_bin / 1.6);
  const auto count = static_cast<size_t>(centre_bin * 1.6) - first;
  ComplexFft fft(std::max(std::bit_ceil(count), cell_count));
  std::vector<Complex> band(fft.size());
  for (size_t i = 0; i < count; ++i) {
    const double from_edge = std::min(i, count - i) / (0.3 * count);
    band[i] = spectrum[first + i] * static_cast<float>(raised_cosine(from_edge));
  }
  std::vector<Complex> envelope(fft.size());
  fft.inverse(band, envelope);
  const size_t per_cell = fft.size() / cell_count;
  std::vector<double> cells(cell_count);
  for (size_t n = 0; n < envelope.size(); ++n)
    cells[n / per_cell] += std::norm(std::complex<double>(envelope[n])) * per_cell;
  return cells;
}

struct SweepCandidate {
  double score = 0;
  double strength = 0;  ///< The score, and a little for being loud: harmonics rise as steeply.
  size_t cell = 0;
};

SweepCandidate best_cell(const std::vector<std::vector<double>>& octaves, size_t end_cell) {
  double strongest = 0;
  for (const std::vector<double>& cells : octaves) strongest = std::max(strongest, std::ranges::max(cells));
  SweepCandidate best;
  if (strongest <= 0) return best;
  for (size_t cell = kFarCellsBefore; cell < end_cell; ++cell) {
    double sum = 0;
    double most = 0;
    double power = 0;
    for (const std::vector<double>& cells : octaves) {
      const double before =
          std::accumulate(&cells[cell - kFarCellsBefore], &cells[cell - kNearCellsBefore], 0.0) /
          (kFarCellsBefore - kNearCellsBefore);
      const double rise = cells[cell] / std::max(before, kSearchDepth * strongest);
      if (rise <= kChanceRise) continue;
      const double evidence = std::log(std::min(rise, kFullRise) / kChanceRise);
      sum += evidence;
      most = std::max(most, evidence);
      power += cells[cell];
    }
    if (sum - most < kLeastSweepScore) continue;
    const double strength = sum + 2 * std::log(power);
    if (best.score == 0 || strength > best.strength) best = {sum - most, strength, cell};
  }
  return best;
}

}  // namespace

std::optional<double> find_sweep(std::span<const float> recording, double rate_hz) {
  RealFft fft = fft_for(kSearchBlockSeconds, rate_hz);
  const double block_seconds = fft.size() / rate_hz;
  const std::vector<Complex> sweep = padded_spectrum(fft, signal_parts({.nominal_hz = rate_hz}, 0, {}));
  const size_t cell_count = std::bit_floor(static_cast<size_t>(1.4 * block_seconds / kSearchCellSeconds));
  const double cell_seconds = block_seconds / cell_count;
  const auto end_cell = static_cast<size_t>((block_seconds - kSignalSeconds) / cell_seconds);
  const double step_seconds = (end_cell - kFarCellsBefore) * cell_seconds;
  const double top_bin = SweepTop(rate_hz).known_hz * block_seconds;

  // The sweep may have been half over when the recording began, or when it ended.
  const double earliest_seconds = -0.7 * kSignalSeconds;
  const double latest_seconds = recording.size() / rate_hz - 0.3 * kSignalSeconds;
  std::optional<double> start;
  double best_strength = 0;
  for (size_t block = 0; earliest_seconds + block * step_seconds < latest_seconds; ++block) {
    const TimedSound sound{recording, rate_hz,
                           std::round((earliest_seconds + block * step_seconds) * rate_hz)};
    std::vector<Complex> spectrum =
        padded_spectrum(fft, sound.through({0, 0.05, block_seconds - 0.05, block_seconds}));
    for (size_t bin = 0; bin < spectrum.size(); ++bin) spectrum[bin] *= std::conj(sweep[bin]);
    std::vector<std::vector<double>> octaves;
    for (int octave = 0; 1.6 * std::ldexp(kLowestSearchHz * block_seconds, octave) < top_bin; ++octave)
      octaves.push_back(
          octave_cells(spectrum, std::ldexp(kLowestSearchHz * block_seconds, octave), cell_count));
    const SweepCandidate found = best_cell(octaves, end_cell);
    if (found.score == 0 || (start && found.strength <= best_strength)) continue;
    best_strength = found.strength;
    start = std::round(sound.zero + found.cell * cell_seconds * rate_hz);
  }
  return start;
}

}  // namespace twiddle
