#include "measure/take.h"

#include <numeric>

#include "measure/arrival.h"
#include "measure/rows.h"
#include "measure/sweep_finder.h"
#include "measure/take_judge.h"

namespace twiddle {
namespace {

constexpr double kLowestTakeRateHz = 4000;
constexpr double kMostDrift = 2500e-6;

/// In one run. Song and speech can pass for a sweep in a few rows here and there.
constexpr size_t kLeastKnownRows = kRowsPerOctave;

constexpr const char* kNoSweepFound =
    "no sweep was found in the recording. Check that the speaker plays Twiddle's own sweep, and that the "
    "microphone hears it well above the noise.";

void require_sound(std::span<const float> samples, double rate_hz) {
  if (!(rate_hz >= kLowestTakeRateHz))
    throw UselessTake("the sample rate is too low to measure with. Record at 44.1 or 48 kHz.");
  if (!std::ranges::all_of(samples, [](float sample) { return std::abs(sample) < 1e6F; }))
    throw UselessTake("the sound is damaged: it has samples far beyond full scale. Record it again.");
  if (std::ranges::all_of(samples, [](float sample) { return sample == 0; })) {
    throw UselessTake(
        "no sweep was found: there is only silence. Check that the right microphone is chosen and not "
        "muted.");
  }
}

size_t longest_known_run(std::span<const ResponseRow> rows) {
  size_t longest = 0;
  size_t run = 0;
  for (const ResponseRow& row : rows) {
    run = row.level_db ? run + 1 : 0;
    longest = std::max(longest, run);
  }
  return longest;
}

double energy_in(std::span<const float> samples) {
  return std::inner_product(samples.begin(), samples.end(), samples.begin(), 0.0);
}

}  // namespace

Take take_of_sweep(std::span<const float> recording, double rate_hz, const TakeOptions& options) {
  require_sound(recording, rate_hz);
  const std::optional<double> start = find_sweep(recording, rate_hz);
  if (!start) throw UselessTake(kNoSweepFound);
  const std::optional<double> stretch = stretch_between_marks({recording, rate_hz, *start});
  const bool is_drift = stretch && std::abs(*stretch) <= kMostDrift;
  const RecorderClock clock{rate_hz, is_drift ? *stretch : 0};
  TimedSound heard{recording, clock.rate_hz(), *start};
  const SweptResponse response(deconvolve(heard, clock, options.sweep_level_db, is_drift), clock);
  const Harmonics harmonics(response);
  Take take{.rate_hz = rate_hz,
            .impulse_response = response.impulse_response(),
            .rows = rows_of_sweep(response, harmonics, options)};
  if (longest_known_run(take.rows) < kLeastKnownRows) {
    throw UselessTake(
        "no usable sweep was found: it is too quiet for the noise, or most of it is missing. Turn the "
        "speaker up or make the room quieter, and record all of it.");
  }
  heard.zero += response.delay_seconds() * heard.rate_hz;
  const std::vector<float> mark = mark_signal(clock, options.sweep_level_db);
  const TakeEvidence evidence{.recording = heard,
                              .response = response,
                              .harmonics = harmonics,
                              .first_mark = read_mark(heard, kFirstMarkSeconds, response.sound(), mark),
                              .second_mark = read_mark(heard, kSecondMarkSeconds, response.sound(), mark),
                              .has_leap = stretch && !is_drift};
  if (only_resembles_sweep(evidence)) throw UselessTake(kNoSweepFound);
  for (TakeDoubt& doubt : doubts_about(evidence, options)) {
    take.doubts.push_back(std::move(doubt.text));
    take.may_have_dropout = take.may_have_dropout || doubt.may_be_dropout;
  }
  if (is_drift && !evidence.has_slipped()) take.drift_ppm = 1e6 * clock.drift;
  return take;
}

Take take_of_impulse(std::span<const float> impulse_response, double rate_hz, const TakeOptions& options) {
  if (energy_in(impulse_response) == 0) throw UselessTake("the impulse response is silent.");
  require_sound(impulse_response, rate_hz);
  const Arrival arrival = arrival_in(impulse_response, rate_hz);
  const std::span<const float> kept = impulse_response.subspan(arrival.start);
  Take take{.rate_hz = rate_hz,
            .impulse_response = {kept.begin(), kept.end()},
            .rows = rows_of_impulse({impulse_response, rate_hz, arrival.direct}, options)};
  if (!dies_away(impulse_response, rate_hz)) {
    take.doubts.emplace_back(
        "this does not die away as an impulse response does. If it is a recording of the sweep, open it as "
        "one.");
  }
  return take;
}

bool dies_away(std::span<const float> sound, double rate_hz) {
  constexpr double kTooShortToTellSeconds = 0.2;
  constexpr double kLatestPeakSeconds = 0.3;
  constexpr double kLeastEarlyShare = 0.6;  // Of the energy, in the first quarter of the time.
  if (sound.empty()) return false;
  const std::span<const float> rest = sound.subspan(arrival_in(sound, rate_hz).onset);
  if (sound.size() < kTooShortToTellSeconds * rate_hz) return true;
  return index_of_largest(rest) < kLatestPeakSeconds * rate_hz &&
         energy_in(rest.first(rest.size() / 4 + 1)) >= kLeastEarlyShare * energy_in(rest);
}

}  // namespace twiddle
