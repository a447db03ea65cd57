#include "ui/tune/trace_plot.h"

#include <fmt/core.h>

#include "ui/tune/tuner_face.h"

namespace twiddle::ui {
namespace {

/// A singer within this is heard as in tune.
constexpr double kGoodIntonationCents = 10;

}  // namespace

double TracePlot::height_of(double frequency_hz) const {
  return kNoteA4 + cents_between(tuner_->tuning.a4_hz, frequency_hz) / 100;
}

void TracePlot::draw(const Rect& area, Spelling spelling) {
  const PitchTrace& trace = tuner_->shown_trace();
  take_pointer(area);
  const std::vector<PitchTrace::Note> notes = trace.notes_between(
      trace.newest_seconds() + seconds_.low, trace.newest_seconds() + seconds_.high, tuner_->tuning);
  fit_notes(notes, area.height());
  const Plot plot(area, seconds_, heights_);
  draw_scale(plot, spelling);
  const ClipTo clip(plot.inner());
  draw_line(plot);
  draw_notes(plot, notes, spelling);
}

void TracePlot::take_pointer(const Rect& area) {
  Axis unused = heights_;
  Plot plot(area, seconds_, unused);
  plot.sense("pitch trace");
  plot.navigate({.home = {-kUsualSeconds, 0}, .limits = {-PitchTrace::kKeptSeconds, 0}, .least_span = 1},
                {unused, unused});
  if (tuner_->is_frozen()) return;
  // While it runs, zooming keeps the present in view; a sideways drag stops it, to look back.
  if (plot.is_held() && ImGui::GetMouseDragDelta(0).x > px(8)) {
    tuner_.send(&TunerState::set_frozen, true);
  } else {
    seconds_ = {seconds_.low - seconds_.high, 0};
  }
}

/// As many of the newest notes as leave room for a line each.
void TracePlot::fit_notes(std::span<const PitchTrace::Note> notes, float height) {
  constexpr double kMargin = 1.5;
  constexpr double kPace = 0.25;
  if (notes.empty()) return;
  double low = height_of(notes.back().target.frequency_hz);
  double high = low;
  for (size_t i = notes.size(); i-- > 0;) {
    const double place = height_of(notes[i].target.frequency_hz);
    if (std::max(high, place) - std::min(low, place) + 2 * kMargin > height / px(14)) break;
    low = std::min(low, place);
    high = std::max(high, place);
  }
  const double half_span = std::max((high - low) / 2 + kMargin, std::min(height / px(100), 3.0F) + 0.5);
  const Axis wanted{(low + high) / 2 - half_span, (low + high) / 2 + half_span};
  // It glides while sound keeps the frames coming.
  const bool glides = tuner_->is_sounding() && !tuner_->is_frozen() &&
                      std::abs(wanted.low - heights_.low) + std::abs(wanted.high - heights_.high) > 0.02;
  heights_ =
      glides ? Axis{std::lerp(heights_.low, wanted.low, kPace), std::lerp(heights_.high, wanted.high, kPace)}
             : wanted;
}

void TracePlot::draw_scale(const Plot& plot, Spelling spelling) const {
  const Tuning& tuning = tuner_->tuning;
  std::vector<Tick> lines;
  // In fine steps, since a scale may have more than twelve pitches to the octave.
  constexpr int kStepsPerNote = 4;
  for (auto step = static_cast<int>(kStepsPerNote * heights_.low); step <= kStepsPerNote * heights_.high;
       ++step) {
    const Target target =
        tuning.nearest_note(tuning.a4_hz * std::exp2((1.0 * step / kStepsPerNote - kNoteA4) / 12));
    const double place = height_of(target.frequency_hz);
    if (place <= heights_.low || place >= heights_.high ||
        (!lines.empty() && place < lines.back().value + 0.01))
      continue;
    const std::string name = name_note(target.note, spelling).shown();
    lines.push_back({place, std::ranges::count(lines, name, &Tick::label) == 0 ? name : ""});
  }
  plot.draw_grid({}, lines);
  plot.draw_labels(time_ticks(seconds_, plot.x_label_room() / 2), lines);
}

void TracePlot::draw_line(const Plot& plot) const {
  const PitchTrace& trace = tuner_->shown_trace();
  double last_hz = 0;
  for (const PitchTrace::Point& point : trace.points()) {
    const double seconds = point.time_seconds - trace.newest_seconds();
    if (seconds < seconds_.low - kPitchHopSeconds || seconds > seconds_.high + kPitchHopSeconds) continue;
    if (point.frequency_hz == 0 || last_hz == 0 ||
        std::abs(cents_between(last_hz, point.frequency_hz)) > kPitchLeapCents)
      canvas().PathStroke(colour::kAccent, 0, px(2));
    if (point.frequency_hz > 0)
      canvas().PathLineTo({plot.x_of(seconds), plot.y_of(height_of(point.frequency_hz))});
    last_hz = point.frequency_hz;
  }
  canvas().PathStroke(colour::kAccent, 0, px(2));
}

void TracePlot::draw_notes(const Plot& plot, std::span<const PitchTrace::Note> notes,
                           Spelling spelling) const {
  const double newest_seconds = tuner_->shown_trace().newest_seconds();
  for (const PitchTrace::Note& note : notes) {
    const double cents = cents_between(note.target.frequency_hz, note.typical.centre_hz);
    const ImU32 ink = std::abs(cents) <= kGoodIntonationCents ? colour::kAccent : colour::kCaution;
    const double place = height_of(note.target.frequency_hz);
    const double reach = std::max(kGoodIntonationCents, note.typical.vibrato_width_cents) / 100;
    const Rect box{std::max(plot.x_of(note.start_seconds - newest_seconds), plot.inner().left),
                   plot.y_of(place + kGoodIntonationCents / 100) - px(1),
                   std::min(plot.x_of(note.end_seconds - newest_seconds), plot.inner().right),
                   plot.y_of(place - kGoodIntonationCents / 100) + px(1)};
    fill(box, colour::faded(ink, 0.22F), px(3));

    std::string label = name_note(note.target.note, spelling).shown();
    if (box.width() > px(44)) label += fmt::format(" {}¢", number_label(cents, 0, true));
    if (box.width() > px(170) && note.typical.vibrato_rate_hz > 0)
      label += fmt::format("  ·  {}",
                           vibrato_label(note.typical.vibrato_rate_hz, note.typical.vibrato_width_cents));
    const float above_y = plot.y_of(place + std::max(cents, 0.0) / 100 + reach) - px(11);
    const float below_y = plot.y_of(place + std::min(cents, 0.0) / 100 - reach) + px(11);
    if (box.width() > px(12))
      draw_text({box.centre().x, above_y > plot.inner().top + px(6) ? above_y : below_y}, label,
                {Type::kSmall, ink, Align::kCentre});
  }
}

}  // namespace twiddle::ui
