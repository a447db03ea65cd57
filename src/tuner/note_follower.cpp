#include "tuner/note_follower.h"

#include <algorithm>

#include "dsp/units.h"

namespace twiddle {
namespace {

/// A glimpse is the note in the shortest look that holds this many periods. The very shortest wavers too
/// much.
constexpr double kGlimpsePeriods = 4;

/// Of all power. Wide vibrato smears the rest.
constexpr double kLeastLonePurity = 0.6;

/// Glimpses of a still string scatter by less, and the turn of a peg needs no short window.
constexpr double kMovedCents = 20;
constexpr double kRememberedWindows = 3;

/// The meter's window is so narrow in shape that at this length it is as quick as the glimpse.
constexpr double kQuickestWindows = 1.5;

/// It halves in the time that a pluck takes to pass through the longest look.
constexpr double kRungKeptPerHop = 0.96;

// A note lives while one partial in the meter, or all of them in a look, stand this clear of the noise.
constexpr double kLivingPartialClearance = 25;
constexpr double kLivingSeriesClearance = 40;
constexpr double kLongestDecayDb = 60;

/// Beside other sound, a settled note moves no faster than a peg turns, or it would walk off along their
/// peaks.
constexpr double kMostCrowdedStepCents = 4;
constexpr double kSettlingSeconds = 0.15;

/// A beat can hide a note for a moment.
constexpr int kHopsBeforeLoss = 4;

bool stands_clear(const PitchMeasurement& measured, const Series& glimpse, const Look& longest) {
  return glimpse.clearance > kLivingSeriesClearance ||
         std::ranges::any_of(
             measured.partials,
             [](const Partial& partial) { return partial.clearance > kLivingPartialClearance; }) ||
         match_series(longest.all(), measured.frequency_hz).clearance > kLivingSeriesClearance;
}

}  // namespace

void NoteFollower::hold(const std::optional<HeldNote>& note) {
  held_ = note;
  if (held_) held_->steady_seconds = held_->seconds;
  glimpsed_hz_.clear();
  loudest_amplitude_ = 0;
  missing_hops_ = 0;
}

void NoteFollower::note_movement(HeldNote& note, double glimpse_hz, double window_seconds) {
  const auto moved = std::ranges::find_if(
      glimpsed_hz_, [&](double hz) { return std::abs(cents_between(hz, glimpse_hz)) > kMovedCents; });
  if (moved != glimpsed_hz_.end()) {
    const double still_seconds = (moved - glimpsed_hz_.begin()) * kPitchHopSeconds + window_seconds / 2;
    note.steady_seconds =
        std::min(note.steady_seconds, std::max(still_seconds, kQuickestWindows * window_seconds));
  }
  glimpsed_hz_.push_front(glimpse_hz);
  while (glimpsed_hz_.size() * kPitchHopSeconds > kRememberedWindows * window_seconds)
    glimpsed_hz_.pop_back();
}

std::optional<PitchMeasurement> NoteFollower::step(std::span<const float> sound,
                                                   std::span<const Look> looks) {
  if (!held_) return std::nullopt;
  HeldNote& note = *held_;
  note.seconds += kPitchHopSeconds;
  note.steady_seconds += kPitchHopSeconds;
  const Look& look = *std::find_if(looks.begin() + 1, looks.end() - 1, [&](const Look& each) {
    return note.frequency_hz * each.window_seconds() >= kGlimpsePeriods;
  });
  const Series glimpse = match_series(look.all(), note.frequency_hz);
  // Beside another string, a glimpse wavers with their beats.
  const bool is_alone =
      glimpse.purity > kLeastLonePurity && look.repetition_error_at(glimpse.frequency_hz) < kLoneNoteError;
  note.share = glimpse.purity;
  if (is_alone) note_movement(note, glimpse.frequency_hz, look.window_seconds());
  note.rung_seconds = std::max(note.steady_seconds, kRungKeptPerHop * note.rung_seconds);
  const bool is_moving = is_alone && note.steady_seconds < 2 * look.window_seconds();
  if (is_moving) note.frequency_hz = glimpse.frequency_hz;

  std::optional<PitchMeasurement> measured = meter_.measure(sound, note.frequency_hz, note.steady_seconds);
  if (!measured && is_moving)
    measured = {.frequency_hz = glimpse.frequency_hz,
                .amplitude = glimpse.amplitude,
                .lag_seconds = look.window_seconds() / 2};
  if (measured) loudest_amplitude_ = std::max(loudest_amplitude_, measured->amplitude);
  if (measured && measured->amplitude > loudest_amplitude_ * db_to_amplitude(-kLongestDecayDb) &&
      is_same_note(note.frequency_hz, measured->frequency_hz) && measured->frequency_hz >= kLowestPitchHz &&
      measured->frequency_hz <= kHighestPitchHz && stands_clear(*measured, glimpse, looks.back())) {
    const double reach =
        is_alone || note.seconds < kSettlingSeconds ? 2 : std::exp2(kMostCrowdedStepCents / 1200);
    note.frequency_hz =
        std::clamp(measured->frequency_hz, note.frequency_hz / reach, note.frequency_hz * reach);
    missing_hops_ = 0;
    return measured;
  }
  if (++missing_hops_ >= kHopsBeforeLoss) held_.reset();
  return std::nullopt;
}

}  // namespace twiddle
