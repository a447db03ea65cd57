#include "measure/rows.h"

#include <array>

#include "dsp/units.h"

namespace twiddle {
namespace {

/// The whole number nearest to kRowsPerOctave that puts a row on both 20 Hz and 20 kHz.
constexpr int kRowSteps = 478;
constexpr double kRowOctaves = 1.0 / kRowsPerOctave;

// A row has a level if the sound around it stands this far above the noise. A narrow null stays in the curve.
constexpr double kLeastRowOverNoiseDb = 10;
constexpr double kRowSurroundOctaves = 1.0 / 6;

constexpr double kLeastThdOctaves = 1.0 / 12;

std::vector<ResponseRow> blank_rows() {
  std::vector<ResponseRow> rows(kRowSteps + 1);
  for (int step = 0; step <= kRowSteps; ++step) {
    const double hz = kLowestAudibleHz *
                      std::pow(kHighestAudibleHz / kLowestAudibleHz, static_cast<double>(step) / kRowSteps);
    rows[step].frequency_hz = std::round(1000 * hz) / 1000;
  }
  return rows;
}

double smoothing_octaves(const TakeOptions& options) {
  return 1.0 / std::clamp(options.smoothing_per_octave, 1, kRowsPerOctave);
}

/// The mean of the powers of those that have one.
std::optional<double> mean_of_cells(std::span<const ResponseRow> rows,
                                    std::optional<double> ResponseRow::*cell, double (*to_power)(double),
                                    double (*from_power)(double)) {
  double sum = 0;
  size_t count = 0;
  for (const ResponseRow& row : rows) {
    if (const std::optional<double> value = row.*cell) {
      sum += to_power(*value);
      ++count;
    }
  }
  return 2 * count > rows.size() ? std::optional(from_power(sum / count)) : std::nullopt;
}

}  // namespace

std::vector<ResponseRow> rows_of_sweep(const SweptResponse& response, const Harmonics& harmonics,
                                       const TakeOptions& options) {
  const double octaves = smoothing_octaves(options);
  std::vector<ResponseRow> rows = blank_rows();
  for (ResponseRow& row : rows) {
    const double hz = row.frequency_hz;
    if (!response.covered().holds(HzSpan::around(hz, kRowOctaves))) continue;
    const double microphone_db = gain_db_at(options.microphone, hz);
    const BandReading reading = response.read(hz, octaves);
    row.noise_db = power_to_db(reading.noise()) - microphone_db;
    if (!response.read(hz, std::max(octaves, kRowSurroundOctaves)).stands_out_by(kLeastRowOverNoiseDb))
      continue;
    row.level_db = power_to_db(reading.level()) - microphone_db;
    row.phase_deg = response.phase_deg(hz, kRowOctaves);
    row.thd_percent = harmonics.thd_percent(hz, std::max(octaves, kLeastThdOctaves), options.microphone);
  }
  return rows;
}

std::vector<ResponseRow> rows_of_impulse(const TimedSound& response, const TakeOptions& options) {
  constexpr double kImpulseBinHz = 0.2;
  const double from_seconds = response.seconds_at(-1);
  const double to_seconds = response.seconds_at(response.samples.size() + 1);
  const PieceSpectrum spectrum(response, {from_seconds, from_seconds, to_seconds, to_seconds}, kImpulseBinHz);
  std::vector<ResponseRow> rows = blank_rows();
  for (ResponseRow& row : rows) {
    const double hz = row.frequency_hz;
    const HzSpan own = HzSpan::around(hz, kRowOctaves);
    if (own.high > response.rate_hz / 2) break;
    row.level_db = power_to_db(spectrum.power(HzSpan::around(hz, smoothing_octaves(options)))) -
                   gain_db_at(options.microphone, hz);
    row.phase_deg = spectrum.phase_deg(own);
  }
  return rows;
}

std::vector<ResponseRow> third_octave_rows(std::span<const ResponseRow> rows) {
  constexpr std::array<double, 10> kNominalHz{20, 25, 31.5, 40, 50, 63, 80, 100, 125, 160};
  std::vector<ResponseRow> thirds;
  thirds.reserve(31);
  for (int step = 0; step <= 30; ++step) {
    const double hz = kNominalHz[step % 10] * std::pow(10, std::floor(step / 10.0));
    const HzSpan range = HzSpan::around(hz, 1.0 / 3);
    const auto first = std::ranges::lower_bound(rows, range.low, {}, &ResponseRow::frequency_hz);
    const std::span band(first, std::ranges::lower_bound(rows, range.high, {}, &ResponseRow::frequency_hz));
    if (band.empty()) continue;
    const ResponseRow& nearest = *std::ranges::min_element(
        band, {}, [&](const ResponseRow& row) { return std::abs(row.frequency_hz - hz); });
    thirds.push_back({hz, mean_of_cells(band, &ResponseRow::level_db, db_to_power, power_to_db),
                      nearest.phase_deg,
                      mean_of_cells(band, &ResponseRow::noise_db, db_to_power, power_to_db),
                      mean_of_cells(
                          band, &ResponseRow::thd_percent, [](double percent) { return percent * percent; },
                          [](double power) { return std::sqrt(power); })});
  }
  return thirds;
}

}  // namespace twiddle
