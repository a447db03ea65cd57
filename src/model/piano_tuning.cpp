#include "model/piano_tuning.h"

#include <utility>

#include "dsp/median.h"
#include "piano/pitch_raise.h"

namespace twiddle {
namespace {

/// A key's dot is the median of its last readings. The top keys give few.
constexpr size_t kLeastStandingReadings = 8;
constexpr size_t kMostStandingReadings = 25;

/// The needle takes the median of so many, so that it is not left on what the damper does to the last few.
constexpr size_t kNeedleReadings = 9;

/// After so long a gap, the readings are a new stroke's.
constexpr double kStrokeGapSeconds = 0.3;

constexpr double kFlattestSteppingCents = 50;

/// An asked key may lie this far from its target, and still be taken as that key.
constexpr double kFlattestAskedCents = -160;
constexpr double kSharpestAskedCents = 50;

}  // namespace

void PianoTuning::enter(Stage stage) {
  stage_ = stage;
  keeps_curve_ = false;
  go_to(note_);
}

void PianoTuning::hear_more_keys() {
  enter(Stage::kMoreKeys);
}

void PianoTuning::start_tuning() {
  if (shelf_.has_curve()) enter(Stage::kTuning);
}

void PianoTuning::go_to(int note) {
  note_ = std::clamp(note, kLowestNote, kHighestNote);
  partial_ = listened_partial(note_);
  ++choice_count_;
  struck_note_.reset();
  recent_hz_.clear();
}

Target PianoTuning::target() const {
  const PianoCurve& curve = shelf_.curve();
  return {note_, curve.target_hz(note_) * std::exp2(overpull_cents(shelf_.piano(), curve, note_) / 1200)};
}

void PianoTuning::set_a4_hz(double a4_hz) {
  shelf_.change([&](Piano& piano) {
    const double rise_cents = cents_between(std::exchange(piano.a4_hz, a4_hz), a4_hz);
    for (auto& [note, key] : piano.keys) {
      if (key.cents) *key.cents -= rise_cents;
      if (key.found_cents) *key.found_cents -= rise_cents;
    }
  });
}

void PianoTuning::ask_to_start_afresh() {
  const auto start = [this] {
    shelf_.change([](Piano& piano) {
      for (auto& [note, key] : piano.keys) key = {.inharmonicity = key.inharmonicity};
      std::erase_if(piano.keys, [](const auto& entry) { return !entry.second.inharmonicity; });
      piano.is_being_raised = false;
    });
    note_ = kNoteA4;
    enter(Stage::kAskedKeys);
    keeps_curve_ = shelf_.has_curve();
  };
  prompts_.ask(
      {"Start a new tuning?",
       "The dots of the last one go, and the curve stays. You then play the A's, to show how far the "
       "piano has drifted.",
       {{"Start", start}}});
}

std::optional<double> PianoTuning::raise_on_offer_cents() const {
  const std::optional<double> flatness = flatness_cents(shelf_.piano(), shelf_.curve());
  return !shelf_.piano().is_being_raised && flatness > kFarFlatCents ? flatness : std::nullopt;
}

void PianoTuning::set_raising(bool raises) {
  shelf_.change([raises](Piano& piano) {
    piano.is_being_raised = raises;
    for (auto& [note, key] : piano.keys) key.found_cents = key.cents;
  });
}

void PianoTuning::ask_to_raise() {
  prompts_.ask(
      {"Raise the pitch?",
       "Old or rusty strings can break as they are raised, and can hurt you when they do. Wear glasses. "
       "If the piano is old, or more than 50 cents flat, ask a technician, or lower A4 and tune it "
       "where it is.\n\nIn a raise, each target lies a little sharp, since the piano sinks again: by 25 "
       "cents at most, and by 10 in the bass. Go quickly over all keys once. Then end the raise, and "
       "tune finely.",
       {{"Raise it", [this] { set_raising(true); }}}});
}

/// Sound alone cannot tell a key of a flat piano from the key under it.
int PianoTuning::key_of(const KeyMeasurement& stroke) const {
  const PianoCurve& curve = shelf_.curve();
  for (const int asked : kAskedNotes) {
    const double cents = cents_between(curve.target_hz(asked), stroke.first_partial_hz);
    if (stage_ == Stage::kAskedKeys && cents > kFlattestAskedCents && cents < kSharpestAskedCents)
      return asked;
  }
  const double sunk_cents = running_flatness_cents(shelf_.piano(), curve, stroke.note);
  return curve.nearest_key(stroke.first_partial_hz * std::exp2(sunk_cents / 1200));
}

void PianoTuning::take_stroke(const KeyMeasurement& stroke) {
  const int note = key_of(stroke);
  if (is_tuning()) {
    struck_note_ = std::abs(note - note_) > 1 && !is_locked_ ? std::optional(note) : std::nullopt;
    return;
  }
  struck_note_ = note;
  const double cents = cents_between(shelf_.curve().equal_hz(note), stroke.first_partial_hz);
  shelf_.change([&](Piano& piano) {
    PianoKey& key = piano.keys[note];
    key.cents = cents;
    if (!piano.is_being_raised || !key.found_cents) key.found_cents = cents;
    if (stroke.inharmonicity && !keeps_curve_) key.inharmonicity = stroke.inharmonicity;
  });
  if (stage_ == Stage::kAskedKeys &&
      std::ranges::all_of(kAskedNotes, [this](int asked) { return has_heard(asked); }))
    start_tuning();
}

void PianoTuning::take_standing(double first_partial_hz) {
  if (recent_hz_.size() == kMostStandingReadings) recent_hz_.erase(recent_hz_.begin());
  recent_hz_.push_back(first_partial_hz);
  if (recent_hz_.size() < kLeastStandingReadings) return;
  const double cents =
      std::round(100 * cents_between(shelf_.curve().equal_hz(note_), median_of(recent_hz_))) / 100;
  shelf_.change([&](Piano& piano) {
    PianoKey& key = piano.keys[note_];
    key.cents = cents;
    if (!key.found_cents) key.found_cents = cents;
  });
}

double PianoTuning::recent_median_hz(size_t count) const {
  return median_of(
      {recent_hz_.end() - static_cast<ptrdiff_t>(std::min(count, recent_hz_.size())), recent_hz_.end()});
}

bool PianoTuning::needs_steps_by_hand() const {
  return running_flatness_cents(shelf_.piano(), shelf_.curve(), note_) > kFlattestSteppingCents;
}

void PianoTuning::follow_piano() {
  if (std::exchange(opening_number_, shelf_.opening_number()) != shelf_.opening_number()) {
    note_ = kNoteA4;
    is_locked_ = false;
    const bool knows_pitch = flatness_cents(shelf_.piano(), shelf_.curve()).has_value();
    enter(shelf_.has_curve() && knows_pitch ? Stage::kTuning : Stage::kAskedKeys);
    keeps_curve_ = shelf_.has_curve() && !knows_pitch;
  }
  const PianoAim aim{shelf_.curve(),
                     note_,
                     choice_count_,
                     is_locked_,
                     -std::round(running_flatness_cents(shelf_.piano(), shelf_.curve(), note_)),
                     opening_number_};
  if (!aim_ || aim != *aim_) aim_ = std::make_shared<const PianoAim>(aim);
}

std::vector<PitchReading> PianoTuning::update(std::span<const PianoReading> readings) {
  follow_piano();
  std::vector<PitchReading> for_needle;
  for (const PianoReading& reading : readings) {
    if (reading.stroke) take_stroke(*reading.stroke);
    if (!is_tuning() || reading.choice_number != choice_count_) continue;
    if (std::exchange(note_, reading.note) != reading.note) {
      recent_hz_.clear();
      for_needle.clear();
      struck_note_.reset();
    }
    partial_ = reading.partial;
    if (reading.first_partial_hz) {
      if (std::abs(reading.time_seconds - std::exchange(heard_at_seconds_, reading.time_seconds)) >
          kStrokeGapSeconds)
        recent_hz_.clear();
      take_standing(*reading.first_partial_hz);
    }
    PitchReading& shown =
        for_needle.emplace_back(PitchReading{.time_seconds = reading.time_seconds, .turns = reading.turns});
    // As the note dies, the needle settles on what the key's dot shows.
    const bool is_dying =
        !reading.first_partial_hz && std::abs(reading.time_seconds - heard_at_seconds_) < kStrokeGapSeconds;
    if ((reading.first_partial_hz || is_dying) && !recent_hz_.empty())
      shown.pitch = PitchMeasurement{
          .frequency_hz = recent_median_hz(is_dying ? kMostStandingReadings : kNeedleReadings)};
    if (is_dying && shown.pitch) dying_turns_ += shown.pitch->frequency_hz * kPitchHopSeconds;
    shown.turns += dying_turns_;
  }
  follow_piano();
  return for_needle;
}

}  // namespace twiddle
