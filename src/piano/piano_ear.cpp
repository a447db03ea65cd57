#include "piano/piano_ear.h"

#include <utility>

namespace twiddle {
namespace {

constexpr double kPianoOffsetCornerHz = 5;

constexpr double kThumpSeconds = 0.03;

/// A search looks at all of the stroke, within these limits.
constexpr double kLeastSearchSeconds = 0.105;
constexpr double kMostSearchSeconds = 0.6;

/// Searches grow rarer as a stroke ages.
constexpr double kSearchGapShare = 0.15;
constexpr double kLeastSearchGapSeconds = 0.03;
constexpr double kMostSearchGapSeconds = 0.2;

/// Two searches in a row must agree this well. A pin is turned more slowly than a voice glides.
constexpr double kConfirmingCents = 8;

}  // namespace

PianoEar::PianoEar(StreamFormat format, double clock_ppm)
    : front_(format, {.clock_ppm = clock_ppm,
                      .offset_corner_hz = kPianoOffsetCornerHz,
                      .kept_seconds = StrokeWatch::kKeptSeconds}),
      strokes_(front_.true_rate_hz(), front_.hop_frames()),
      follower_(front_.true_rate_hz()) {}

void PianoEar::aim(const PianoAim& aim) {
  if (aim.piano_number != aim_.piano_number) judge_ = {};
  // The first aim chooses its key, whatever its number.
  if (!is_aimed_ || aim.choice_number != aim_.choice_number) {
    note_ = std::clamp(aim.note, kLowestNote, kHighestNote);
    judge_.forget(note_);
    search_anew();
    may_step_ = false;
  }
  aim_ = aim;
  is_aimed_ = true;
  judge_.set(aim.curve, aim.expected_cents, aim.is_locked);
}

void PianoEar::push(std::span<const float> frames,
                    const std::function<void(const PianoReading&)>& on_reading) {
  front_.push(frames, [&] { on_reading(read()); });
}

void PianoEar::search_anew() {
  follower_.await_new_stroke();
  next_search_seconds_ = 0;
  unconfirmed_hz_.reset();
  partial_.reset();
}

void PianoEar::follow(int note, const FoundString& string) {
  const double first_hz = string.series.first_partial_hz;
  const std::optional<double> earlier_hz = std::exchange(unconfirmed_hz_, first_hz);
  if (!earlier_hz) next_search_seconds_ = strokes_.age_seconds() + kLeastSearchGapSeconds;
  if (!earlier_hz || std::abs(cents_between(*earlier_hz, first_hz)) > kConfirmingCents) return;
  if (!partial_) partial_ = partial_to_follow(string, listened_partial(note));
  if (!partial_ || !string.series.partials.contains(*partial_)) return;
  note_ = note;
  may_step_ = false;
  unconfirmed_hz_.reset();
  follower_.start(string.series.partials.at(*partial_).hz, first_hz);
}

void PianoEar::search(std::span<const float> sound) {
  const double age_seconds = strokes_.age_seconds();
  const double seconds = std::min(age_seconds - kThumpSeconds, kMostSearchSeconds);
  const double parting_seconds = PartialFollower::kPartingPeriods / aim_.curve.target_hz(note_);
  if (age_seconds < next_search_seconds_ || seconds < std::max(kLeastSearchSeconds, parting_seconds)) return;
  next_search_seconds_ =
      age_seconds + std::clamp(kSearchGapShare * age_seconds, kLeastSearchGapSeconds, kMostSearchGapSeconds);

  const auto frames = static_cast<size_t>(seconds * front_.true_rate_hz());
  const auto age_frames = static_cast<size_t>(age_seconds * front_.true_rate_hz());
  std::span<const float> before;
  if (age_frames + frames <= sound.size()) before = sound.last(age_frames + frames).first(frames);
  const FoundStrings found = find_strings(sound.last(frames), before, front_.true_rate_hz());

  // On a flat piano, the key that was just left rings on within reach of the chosen one.
  const auto is_left_over = [this](const FoundString& string) {
    return !may_step_ && judge_.is_left_from_neighbour(string.series.first_partial_hz, note_);
  };
  if (found.struck && !is_left_over(*found.struck)) {
    const std::optional<int> key = judge_.key_of(found.struck->series.first_partial_hz, note_);
    if (key && (*key == note_ || may_step_)) return follow(*key, *found.struck);
  }
  if (found.ringing && !is_left_over(*found.ringing) &&
      judge_.key_of(found.ringing->series.first_partial_hz, note_) == note_)
    return follow(note_, *found.ringing);
  unconfirmed_hz_.reset();
}

PianoReading PianoEar::read() {
  const std::span<const float> sound = front_.input().sound();
  const StrokeWatch::News news = strokes_.step(sound, aim_.curve.a4_hz);
  if (news.is_struck) {
    search_anew();
    may_step_ = true;
  }
  if (!follower_.is_following()) search(sound);

  const double hop_seconds = static_cast<double>(front_.hop_frames()) / front_.true_rate_hz();
  PianoReading reading;
  reading.time_seconds = front_.time_seconds();
  reading.choice_number = aim_.choice_number;
  reading.note = note_;
  reading.partial = partial_.value_or(listened_partial(note_));
  reading.stroke = news.stroke;

  const double clean_frames = std::max(0.0, strokes_.age_seconds() - kThumpSeconds) * front_.true_rate_hz();
  if (const auto hz = follower_.step(sound.last(std::min(sound.size(), static_cast<size_t>(clean_frames))))) {
    reading.first_partial_hz = *hz / partial_ratio(reading.partial, aim_.curve.inharmonicity(note_));
    turns_ += *reading.first_partial_hz * hop_seconds;
    judge_.remember(note_, *reading.first_partial_hz);
  }
  reading.turns = turns_;
  return reading;
}

}  // namespace twiddle
