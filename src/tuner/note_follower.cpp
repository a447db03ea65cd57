#include "tuner/note_follower.h"

#include <algorithm>

#include "dsp/units.h"

namespace twiddle {
namespace {

constexpr double kShortestWindowSeconds = 0.02;
constexpr double kLongestWindowSeconds = 0.25;
constexpr size_t kRememberedHops = 30;

/// While a note is this young, a longer window may still overrule its octave.
constexpr double kYouthSeconds = 0.3;
constexpr double kQuietestNoteDb = -80;
constexpr double kLongestDecayDb = 60;
constexpr int kHopsBeforeLoss = 4;

bool is_same_note(double a_hz, double b_hz, double cents = 70) {
  return std::abs(cents_between(a_hz, b_hz)) < cents;
}

/// The mains holds its frequency within a few cents, and lies between the notes.
bool is_mains_hum(const Series& series) {
  return series.amplitude < db_to_amplitude(-30) &&
         std::ranges::any_of(std::array{50.0, 60.0, 100.0, 120.0},
                             [&](double hz) { return is_same_note(hz, series.frequency_hz, 8); });
}

bool is_in_range(double frequency_hz) {
  return frequency_hz >= kLowestPitchHz && frequency_hz <= kHighestPitchHz;
}

double periods_in_window(const Series& series, const PeakList& list) {
  return series.frequency_hz * list.window_seconds;
}

bool is_periodic(const Series& series, const PeakList& list) {
  return series.score > 0.42 && periods_in_window(series, list) >= 3.5 && !is_mains_hum(series);
}

bool stands_out(const Series& series, const PeakList& list) {
  // Rumble makes lone low peaks, so a note down there needs partials, or to be nearly all that there is.
  const double least_purity = series.partial_count >= 3              ? 0.2
                              : periods_in_window(series, list) < 30 ? 0.7
                                                                     : 0.01;
  return series.clearance > 60 && series.purity > least_purity &&
         amplitude_to_db(series.amplitude) > kQuietestNoteDb;
}

bool is_convincing(const Series& series, const PeakList& list) {
  return is_periodic(series, list) && stands_out(series, list);
}

/// It would convince if it were louder.
bool is_faint(const Series& series, const PeakList& list) {
  return is_periodic(series, list) && !stands_out(series, list) && series.clearance > 30 &&
         periods_in_window(series, list) >= 20;
}

}  // namespace

void NoteFollower::open_window(double seconds) {
  seconds_since_onset_ = seconds;
  candidate_hops_ = 0;
}

std::optional<PitchMeasurement> NoteFollower::step(std::span<const float> sound) {
  seconds_since_onset_ += kHopSeconds;
  if (held_) held_->seconds += kHopSeconds;
  const bool is_attack = onsets_.push(sound.last(std::lround(kHopSeconds * rate_hz_) + 1));
  if (is_attack && seconds_since_onset_ > 0.08) {
    open_window(kHopSeconds);
    background_ = recent_.size() >= 3 ? recent_[recent_.size() - 3] : PeakList{};
  }
  const PeakList list = find_peaks(sound);
  consider(list);
  recent_.push_back(list);
  if (recent_.size() > kRememberedHops) recent_.pop_front();
  return held_ ? follow_held(sound, list) : std::nullopt;
}

PeakList NoteFollower::find_peaks(std::span<const float> sound) {
  PeakList list =
      picker_.find(sound, std::clamp(seconds_since_onset_, kShortestWindowSeconds, kLongestWindowSeconds));
  for (Peak& peak : list.peaks) {
    double old_amplitude = 0;
    for (const Peak& old : background_.peaks) {
      if (std::abs(old.frequency_hz - peak.frequency_hz) * list.window_seconds < 0.6)
        old_amplitude += old.amplitude;
    }
    peak.weight *= std::max(1 - old_amplitude / peak.amplitude, 0.05);
  }
  return list;
}

void NoteFollower::consider(const PeakList& list) {
  const std::optional<Series> best = best_series(list);
  faint_hops_ = best ? std::clamp(faint_hops_ + (!held_ && is_faint(*best, list) ? 1 : -2), 0, 60) : 0;
  if (!best || !is_convincing(*best, list) || (held_ && !displaces_held(*best, list))) {
    candidate_hops_ = 0;
    return;
  }
  candidate_hops_ =
      candidate_hops_ > 0 && is_same_note(candidate_hz_, best->frequency_hz, 40) ? candidate_hops_ + 1 : 1;
  candidate_hz_ = best->frequency_hz;
  // The more of the sound a note leaves unexplained, the longer it must hold its lead.
  const int needed_hops = best->purity > 0.9 && best->explained > 0.9    ? 2
                          : best->purity > 0.7 && best->explained > 0.75 ? 3
                                                                         : 7;
  if (candidate_hops_ < needed_hops) return;
  held_ = {.frequency_hz = best->frequency_hz, .seconds = std::min(seconds_since_onset_, kYouthSeconds / 2)};
  candidate_hops_ = 0;
}

bool NoteFollower::displaces_held(const Series& series, const PeakList& list) const {
  if (is_same_note(series.frequency_hz, held_->frequency_hz, 140)) return false;
  const Series held = match_series(list, held_->frequency_hz);
  const double lead = series.score - held.score;
  const bool can_see_held = held_->frequency_hz * list.window_seconds >= 3.5;
  if (lead < 0.03 || (!can_see_held && series.explained - held.explained < 0.5)) return false;
  if (held_->seconds < kYouthSeconds && (held.amplitude > 0.3 * held_->loudest || held.explained < 0.1))
    return true;
  // What only comes to light as the note dies away was there all along.
  const bool follows_attack = seconds_since_onset_ < held_->seconds - kYouthSeconds / 2;
  if (!follows_attack && series.amplitude < 0.3 * held_->loudest && held.explained > 0.3) return false;

  const PeakList& before = recent_.front();
  const double amplitude_before = match_series(before, series.frequency_hz).amplitude;
  const Series held_before = match_series(before, held_->frequency_hz);
  const auto own_part = [](double whole, double shared) {
    return std::sqrt(std::max(whole * whole - shared * shared, 0.0));
  };
  const bool is_new_sound =
      series.amplitude > 1.4 * amplitude_before ||
      (lead > 0.1 && own_part(series.amplitude, held.amplitude) >
                         0.1 * series.amplitude + 2 * own_part(amplitude_before, held_before.amplitude));
  const bool held_has_left =
      own_part(held.amplitude, series.amplitude) < 0.15 * own_part(held_before.amplitude, amplitude_before) &&
      own_part(held_before.amplitude, amplitude_before) > 0.3 * held_before.amplitude &&
      series.amplitude > 0.7 * amplitude_before;
  return is_new_sound || held_has_left;
}

std::optional<PitchMeasurement> NoteFollower::follow_held(std::span<const float> sound,
                                                          const PeakList& list) {
  std::optional<PitchMeasurement> measured =
      meter_.measure(sound, held_->frequency_hz, std::max(held_->seconds, kShortestWindowSeconds));
  if (measured) {
    double clearance = 0;
    for (const Partial& partial : measured->partials) clearance = std::max(clearance, partial.clearance);
    held_->loudest = std::max(held_->loudest, measured->amplitude);
    const bool is_clear = clearance > 25 || match_series(list, held_->frequency_hz).clearance > 40;
    const bool is_alive = measured->amplitude > held_->loudest * db_to_amplitude(-kLongestDecayDb) &&
                          is_clear && is_same_note(measured->frequency_hz, held_->frequency_hz) &&
                          is_in_range(measured->frequency_hz);
    if (is_alive) {
      held_->frequency_hz = measured->frequency_hz;
      held_->missing_hops = 0;
      return measured;
    }
  }
  if (++held_->missing_hops >= kHopsBeforeLoss) {
    held_.reset();
    open_window(std::min(seconds_since_onset_, 0.08));  // What follows a slur has no attack of its own.
  }
  return std::nullopt;
}

}  // namespace twiddle
