#include "tuner/nomination.h"

#include <algorithm>

#include "tuner/note_change.h"

namespace twiddle {
namespace {

/// In score. Less is a tie, which the held note wins.
constexpr double kLeastLead = 0.05;

/// Of all power: a pluck 20 dB under what rings.
constexpr double kLeastFreshShare = 0.01;

/// Of all power: -25 dB. Under it a note is lost in what else sounds, and would only wander.
constexpr double kFadedShare = 0.003;

/// From here on, the fresh peaks say nothing that all of them do not.
constexpr double kWhollyFreshShare = 0.5;

/// So long an attack may mislead, and the note can be put right with no change in the sound.
constexpr double kYouthSeconds = 0.3;

/// Only a string that has rung this steadily can have one of its own overtones plucked over it.
constexpr double kLeastRungSeconds = 0.3;

/// This much of a window must lie within the held note's present pitch, or it would bring up the one before.
constexpr double kLeastFilledShare = 0.8;

/// The repetition error of a note that is half sure: an attack's thump, or noise 8 dB under it.
constexpr double kHalfSureError = 0.15;

/// A note with a greater error is the overtone of a lower one whose error is about a third of its own.
constexpr double kDoubtfulError = 0.04;
constexpr double kLowerNoteErrorShare = 0.35;

/// With this power, a fresh note is half sure when it is 84% of all that is fresh.
constexpr double kPurityPower = 4;

/// With fewer periods in the window, the note an octave lower could not be seen.
constexpr double kSurePeriods = 6;

bool is_correctable(const HeldNote& held) {
  return !held.covers_another && held.seconds <= kYouthSeconds;
}

bool is_rival(const Series& series, const PeakList& list, const std::optional<HeldNote>& held) {
  return is_convincing(series, list) &&
         (!held || (!is_same_note(series.frequency_hz, held->frequency_hz) &&
                    series.score >= match_series(list, held->frequency_hz).score + kLeastLead));
}

Nomination nomination_of(const Look& look, const Series& series, double cleanness) {
  const double resolution = std::min(series.frequency_hz * look.window_seconds() / kSurePeriods, 1.0);
  return {series.frequency_hz, series.explained * series.explained * cleanness * resolution,
          look.window_seconds()};
}

/// A low attack can have weak odd partials, which the waveform shows before the spectrum does.
std::optional<double> lower_note_hz(const Look& look, double frequency_hz) {
  const double error = look.repetition_error_at(frequency_hz);
  for (const double lower_hz : {frequency_hz / 2, frequency_hz / 3}) {
    if (error > kDoubtfulError && look.repetition_error_at(lower_hz) < kLowerNoteErrorShare * error)
      return lower_hz;
  }
  return std::nullopt;
}

bool corrects(const Look& look, const Series& series, const HeldNote& held) {
  if (is_overtone(held.frequency_hz, series.frequency_hz))
    return is_correctable(held) ||
           (held.seconds <= kYouthSeconds && is_plucked_again(look, series.frequency_hz, held.frequency_hz));
  return is_correctable(held) &&
         (!is_overtone(series.frequency_hz, held.frequency_hz) || is_hollow(look, held.frequency_hz, series));
}

bool has_ended(const Look& look, const HeldNote& held, double other_hz) {
  return (held.share < kFadedShare && !is_overtone(held.frequency_hz, other_hz)) ||
         has_given_way(look, held.frequency_hz, other_hz);
}

std::optional<Nomination> nominate_from_all(const Look& look, const std::optional<HeldNote>& held) {
  if (held && held->seconds > kYouthSeconds && held->share >= kFadedShare &&
      !has_lost_a_partial(look, held->frequency_hz))
    return std::nullopt;
  std::optional<Series> best = best_series(look.all());
  if (!best || !is_rival(*best, look.all(), held)) return std::nullopt;
  if (const std::optional<double> lower_hz = lower_note_hz(look, best->frequency_hz)) {
    best = match_series(look.all(), *lower_hz);
    if (!is_convincing(*best, look.all()) || best->is_subharmonic ||
        (held && is_same_note(*lower_hz, held->frequency_hz)))
      return std::nullopt;
  }
  const double error = look.repetition_error_at(best->frequency_hz);
  if (held && !corrects(look, *best, *held) &&
      !(error < kLoneNoteError && has_ended(look, *held, best->frequency_hz)))
    return std::nullopt;
  return nomination_of(look, *best, 1 / (1 + std::pow(error / kHalfSureError, 2)));
}

std::optional<Nomination> nominate_from_fresh(const Look& look, const std::optional<HeldNote>& held) {
  const double fresh_power = look.fresh().total_power;
  const double power = look.all().total_power;
  if (fresh_power < kLeastFreshShare * power || (!held && fresh_power > kWhollyFreshShare * power))
    return std::nullopt;
  const std::optional<Series> best = best_series(look.fresh());
  if (!best || !is_rival(*best, look.fresh(), held)) return std::nullopt;
  if (held &&
      (!has_risen_beside(look, *best, held->frequency_hz) ||
       (is_overtone(best->frequency_hz, held->frequency_hz) && held->rung_seconds < kLeastRungSeconds)))
    return std::nullopt;
  // The waveform is a mixture here, so the spectrum alone says how clean it is.
  Nomination named = nomination_of(look, *best, std::pow(std::min(best->purity, 1.0), kPurityPower));
  named.covers_another = true;
  return named;
}

}  // namespace

std::optional<Nomination> nominate(const Look& look, const std::optional<HeldNote>& held) {
  if (held && (!resolves(look.all(), held->frequency_hz) ||
               held->steady_seconds < kLeastFilledShare * look.window_seconds()))
    return std::nullopt;
  const std::optional<Nomination> named = nominate_from_all(look, held);
  if (named && (!held || is_correctable(*held))) return named;
  const std::optional<Nomination> risen = nominate_from_fresh(look, held);
  // A drone explains a melody note on its overtone too, but the drone is not what is new.
  const bool is_drone =
      named && risen && is_overtone(risen->frequency_hz, named->frequency_hz) &&
      !has_risen_beside(look, match_series(look.fresh(), named->frequency_hz), risen->frequency_hz);
  return named && !is_drone ? named : risen;
}

}  // namespace twiddle
