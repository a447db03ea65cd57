#include "piano/key_measure.h"

#include <complex>

#include "dsp/median.h"
#include "dsp/units.h"
#include "piano/partial_series.h"

namespace twiddle {
namespace {

/// A treble note is over before the long look has begun in earnest; a bass note's partials need it.
constexpr double kShortLookSeconds = 0.4;
constexpr double kLongLookSeconds = 1.5;
constexpr double kShortLookFromHz = 1000;

/// Pianos sink with neglect, and seldom rise far.
constexpr double kSharpestPianoCents = 30;

const PianoCurve& usual_curve() {
  static const PianoCurve curve = curve_of({});
  return curve;
}

int usual_key(double first_partial_hz, double a4_hz) {
  return usual_curve().nearest_key(first_partial_hz * usual_curve().a4_hz / a4_hz);
}

std::optional<double> median_of_takes(std::vector<double> values) {
  if (values.empty()) return std::nullopt;
  return median_of(std::move(values));
}

}  // namespace

KeyMeasurement measure_key(std::span<const float> sound, double rate_hz, double a4_hz) {
  const std::span<const float> stroke = loudest_stroke(sound, rate_hz);
  std::optional<PartialSeries> series = best_series(stroke_peaks(stroke, rate_hz, kShortLookSeconds));
  if (!series || series->first_partial_hz < kShortLookFromHz)
    series = best_series(stroke_peaks(stroke, rate_hz, kLongLookSeconds));
  if (!series) throw NotOneKey("no note is heard");
  if (!series->is_one_string()) throw NotOneKey("it sounds like a chord, or not like one piano string");
  const int note = usual_key(series->first_partial_hz, a4_hz);
  return {note, series->first_partial_hz,
          note <= kHighestMeasuredNote ? series->inharmonicity : std::nullopt};
}

double name_keys_together(std::span<KeyMeasurement> takes, double a4_hz) {
  // Offsets repeat with each semitone, so they are averaged round a circle.
  std::complex<double> sum;
  for (const KeyMeasurement& take : takes) {
    const double usual_hz = usual_curve().target_hz(take.note) * a4_hz / usual_curve().a4_hz;
    sum += std::polar(1.0, kTwoPi * cents_between(usual_hz, take.first_partial_hz) / 100);
  }
  double offset_cents = 100 * std::arg(sum) / kTwoPi;
  if (offset_cents > kSharpestPianoCents) offset_cents -= 100;
  for (KeyMeasurement& take : takes)
    take.note = usual_key(take.first_partial_hz, a4_hz * std::exp2(offset_cents / 1200));
  return offset_cents;
}

std::map<int, PianoKey> keys_from(std::span<const KeyMeasurement> takes, double a4_hz) {
  std::map<int, std::vector<double>> cents;
  std::map<int, std::vector<double>> inharmonicities;
  for (const KeyMeasurement& take : takes) {
    cents[take.note].push_back(cents_between(a4_hz, take.first_partial_hz) - 100.0 * (take.note - kNoteA4));
    if (take.inharmonicity) inharmonicities[take.note].push_back(*take.inharmonicity);
  }
  std::map<int, PianoKey> keys;
  for (const auto& [note, heard] : cents)
    keys[note] = {median_of_takes(inharmonicities[note]), median_of_takes(heard)};
  return keys;
}

}  // namespace twiddle
