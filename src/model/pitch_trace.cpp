#include "model/pitch_trace.h"

#include <algorithm>

#include "dsp/median.h"
#include "dsp/units.h"

namespace twiddle {
namespace {

/// A sixteenth at 150 beats a minute, less its change.
constexpr double kShortestNoteSeconds = 0.07;

/// A note keeps its name a little past half-way to the next.
constexpr double kKeptNameCents = 60;

/// 0 of none.
double typical_of(const std::vector<PitchTrace::Point>& points, double PitchTrace::Point::*field) {
  std::vector<double> values(points.size());
  std::ranges::transform(points, values.begin(), field);
  return upper_median_of(std::move(values));
}

}  // namespace

void PitchTrace::add(double time_seconds, std::optional<double> frequency_hz,
                     const std::optional<Vibrato>& vibrato) {
  if (time_seconds < newest_seconds()) points_.clear();
  points_.push_back({time_seconds, frequency_hz.value_or(0), frequency_hz.value_or(0)});
  // A vibrato is known only after two swings, which belong to it too.
  for (auto point = points_.rbegin();
       vibrato && point != points_.rend() && point->vibrato_rate_hz == 0 && point->frequency_hz > 0 &&
       point->time_seconds > time_seconds - vibrato->seconds;
       ++point)
    *point = {point->time_seconds, point->frequency_hz, vibrato->centre_hz, vibrato->rate_hz,
              vibrato->width_cents};
  while (points_.front().time_seconds < time_seconds - kKeptSeconds) points_.pop_front();
}

std::vector<PitchTrace::Note> PitchTrace::notes_between(double start_seconds, double end_seconds,
                                                        const Tuning& tuning) const {
  std::vector<Note> notes;
  std::vector<Point> held;
  for (auto first = points_.begin(); first != points_.end() && first->time_seconds < end_seconds;) {
    if (first->centre_hz == 0) {
      ++first;
      continue;
    }
    const Target target = tuning.nearest_note(first->centre_hz);
    const double reach = std::exp2(kKeptNameCents / 1200);
    const auto end = std::find_if(first + 1, points_.end(), [&](const Point& point) {
      return point.centre_hz < target.frequency_hz / reach || point.centre_hz > target.frequency_hz * reach;
    });
    Note note{first->time_seconds, (end - 1)->time_seconds};
    if (note.end_seconds > start_seconds && note.end_seconds - note.start_seconds >= kShortestNoteSeconds) {
      held.assign(first, end);
      note.typical.centre_hz = typical_of(held, &Point::centre_hz);
      note.target = tuning.nearest_note(note.typical.centre_hz);
      std::erase_if(held, [](const Point& point) { return point.vibrato_rate_hz == 0; });
      note.typical.vibrato_rate_hz = typical_of(held, &Point::vibrato_rate_hz);
      note.typical.vibrato_width_cents = typical_of(held, &Point::vibrato_width_cents);
      notes.push_back(note);
    }
    first = end;
  }
  return notes;
}

}  // namespace twiddle
