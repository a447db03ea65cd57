#include "measure/decay.h"

#include <array>
#include <numeric>

#include "dsp/units.h"
#include "measure/arrival.h"
#include "measure/octave_energies.h"

// After ISO 3382, with the noise found by Lundeby's iteration.
namespace twiddle {
namespace {

constexpr std::array<double, 8> kOctaveNamesHz{63, 125, 250, 500, 1000, 2000, 4000, 8000};
constexpr double kEnergyStepSeconds = 0.0005;
constexpr double kSpareDecayDb = 10;  ///< Between the end of a slope and the noise.
constexpr double kClaritySeconds = 0.05;

/// Bandwidth times decay time. The octave filter by itself rings for about 6.5.
constexpr double kLeastBandwidthSeconds = 8;
constexpr double kShortestDecaySeconds = 40 * kEnergyStepSeconds;

/// Decibels over steps.
struct DecayLine {
  double start_db = 0;
  double slope_db = 0;

  double step_at(double db) const { return (db - start_db) / slope_db; }
};

/// By least squares, through the levels from `first` to before `end`. Empty unless it falls.
std::optional<DecayLine> falling_line(std::span<const double> levels_db, size_t first, size_t end) {
  if (end < first + 2) return std::nullopt;
  const double count = end - first;
  const double middle = (first + end - 1) / 2.0;
  double sum = 0;
  double moment = 0;
  for (size_t i = first; i < end; ++i) {
    sum += levels_db[i];
    moment += (i - middle) * levels_db[i];
  }
  const double slope = moment / (count * (count * count - 1) / 12);
  return slope < 0 ? std::optional(DecayLine{sum / count - slope * middle, slope}) : std::nullopt;
}

size_t first_under(std::span<const double> levels_db, double db, size_t from = 0) {
  while (from < levels_db.size() && levels_db[from] > db) ++from;
  return from;
}

double mean_energy(std::span<const double> energies) {
  return std::accumulate(energies.begin(), energies.end(), 0.0) / energies.size();
}

/// The slope of the last 25 dB before a decay nears the noise, from means over `span` steps.
std::optional<DecayLine> late_line(std::span<const double> energies, size_t span, double noise_db) {
  std::vector<double> levels_db(energies.size() / span);
  if (levels_db.empty()) return std::nullopt;
  for (size_t i = 0; i < levels_db.size(); ++i)
    levels_db[i] = power_to_db(mean_energy(energies.subspan(i * span, span)));
  const size_t top = std::ranges::max_element(levels_db) - levels_db.begin();
  const size_t end = std::min(first_under(levels_db, noise_db + 7, top) + 1, levels_db.size());
  const size_t first = std::min(first_under(levels_db, noise_db + 32, top), std::max(end, top + 3) - 3);
  const std::optional<DecayLine> line = falling_line(levels_db, first, end);
  if (!line) return std::nullopt;
  return DecayLine{line->start_db - line->slope_db / 2, line->slope_db / span};
}

struct DecayEnd {
  size_t step = 0;   ///< Where the decay meets the noise.
  double noise = 0;  ///< In each step.
  double rest = 0;   ///< What the decay would still hold from there on.
};

std::optional<DecayEnd> decay_end(std::span<const double> energies, size_t first_span) {
  constexpr int kRounds = 6;
  constexpr double kDeepestNoise = 1e-12;  // Of the peak.
  const size_t count = energies.size();
  const double least_noise = kDeepestNoise * std::ranges::max(energies);
  // From the whole second half, since many files fade out at their end.
  double noise = std::max(mean_energy(energies.subspan(count / 2)), least_noise);
  size_t span = first_span;
  std::optional<DecayEnd> end;
  for (int round = 0; round < kRounds; ++round) {
    const std::optional<DecayLine> line = late_line(energies, span, power_to_db(noise));
    if (!line) break;
    const double quiet_step = std::clamp(line->step_at(power_to_db(noise) - 7), 0.0, 0.9 * count);
    noise = std::max(mean_energy(energies.subspan(static_cast<size_t>(quiet_step))), least_noise);
    const double step = std::clamp<double>(line->step_at(power_to_db(noise)), 1, count);
    end = {static_cast<size_t>(step), noise,
           db_to_power(line->start_db + line->slope_db * step) / (1 - db_to_power(line->slope_db))};
    span = static_cast<size_t>(std::clamp(-3 / line->slope_db, first_span / 2.0, count / 4.0 + first_span));
  }
  return end;
}

BandDecay decay_of_band(std::span<const double> energies, double step_seconds, double onset_seconds,
                        double width_hz) {
  const auto first_span = static_cast<size_t>(std::max(0.01, 1.5 / width_hz) / step_seconds);
  const auto onset = static_cast<size_t>(onset_seconds / step_seconds);
  if (energies.size() < onset + 4 * first_span) return {};
  energies = energies.subspan(onset);
  const std::optional<DecayEnd> end = decay_end(energies, first_span);
  if (!end) return {};

  std::vector<double> left_db(end->step);
  double left = end->rest;
  for (size_t i = end->step; i-- > 0;) {
    left = std::max(left + energies[i] - end->noise, end->rest);
    left_db[i] = power_to_db(left);
  }
  const double whole_db = left_db[0];
  const double depth_db = whole_db - power_to_db(end->rest);
  const auto time_over = [&](double from_db, double to_db) -> std::optional<double> {
    if (depth_db < to_db + kSpareDecayDb) return std::nullopt;
    const std::optional<DecayLine> line = falling_line(left_db, first_under(left_db, whole_db - from_db),
                                                       first_under(left_db, whole_db - to_db));
    const double seconds = line ? -60 / line->slope_db * step_seconds : 0;
    return seconds >= std::max(kLeastBandwidthSeconds / width_hz, kShortestDecaySeconds)
               ? std::optional(seconds)
               : std::nullopt;
  };
  // The early decay counts from where the energy starts to fall, after the filter's delay.
  BandDecay decay{
      .edt_seconds = time_over(0.1, 10), .t20_seconds = time_over(5, 25), .t30_seconds = time_over(5, 35)};
  const double filter_delay_seconds = 2 / (kPi * width_hz);
  const auto split =
      static_cast<size_t>(std::lround((kClaritySeconds + filter_delay_seconds) / step_seconds));
  if ((decay.edt_seconds || decay.t20_seconds) && split < left_db.size() &&
      left_db[split] > power_to_db(end->rest) + kSpareDecayDb)
    decay.c50_db = power_to_db(db_to_power(whole_db - left_db[split]) - 1);
  return decay;
}

}  // namespace

std::vector<BandDecay> decay_by_octave(std::span<const float> impulse_response, double rate_hz) {
  while (!impulse_response.empty() && impulse_response.back() == 0)
    impulse_response = impulse_response.first(impulse_response.size() - 1);
  const Arrival arrival = impulse_response.empty() ? Arrival{} : arrival_in(impulse_response, rate_hz);
  const auto step = std::max<size_t>(1, std::lround(kEnergyStepSeconds * rate_hz));
  std::vector<BandDecay> bands(kOctaveNamesHz.size());
  for (size_t i = 0; i < bands.size(); ++i) {
    const HzSpan band = HzSpan::around(std::ldexp(62.5, static_cast<int>(i)), 1);
    if (band.high < rate_hz / 2) {
      bands[i] =
          decay_of_band(octave_energies(impulse_response.subspan(arrival.start), rate_hz, band, step),
                        step / rate_hz, (arrival.onset - arrival.start) / rate_hz, band.high - band.low);
    }
    bands[i].frequency_hz = kOctaveNamesHz[i];
  }
  return bands;
}

}  // namespace twiddle
