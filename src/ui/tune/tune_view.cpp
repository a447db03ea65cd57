#include "ui/tune/tune_view.h"

#include "tuner/instruments.h"
#include "ui/menu.h"
#include "ui/tune/tuner_face.h"
#include "ui/widgets.h"

namespace twiddle::ui {

void TuneView::take_keys(const Keys& keys) {
  if (keys.asked(Action::kReferenceTone))
    tuner_.send(&TunerState::set_plays_reference_tone, !tuner_->plays_reference_tone);
  if (draft_.tune.tunes_piano) return piano_.take_keys(keys);
  if (keys.asked(Action::kFreeze) ||
      (keys.asked(Action::kPlayOrFreeze) && sound_.route().source != Source::kFile))
    tuner_.send(&TunerState::set_frozen, !tuner_->is_frozen());
  if (keys.asked(Action::kRestart)) tuner_.send(&TunerState::clear_done_strings);
}

void TuneView::draw(const Rect& area) {
  const TunerState& tuner = *tuner_;
  const TunePreferences& preferences = draft_.tune;
  Rect rest = area;
  draw_toolbar(rest.cut_top(px(48)).inset(px(16), 0).with_height(px(kControlHeight)));
  if (preferences.tunes_piano) return piano_.draw(rest);
  const float unit = rest.height() / 100;
  const bool has_strings = !tuner.tuning.strings.empty();
  Rect trace = rest.cut_bottom(std::round(unit * (preferences.has_large_trace ? 66 : has_strings ? 24 : 34)));
  trace.cut_right(px(24));
  rest = rest.inset(std::max(px(56), (rest.width() - 1.9F * area.height()) / 2), 0);
  rest.cut_bottom(std::round(3 * unit));
  if (has_strings && !preferences.has_large_trace)
    draw_strings(rest.cut_bottom(std::round(11 * unit)).cut_bottom(std::max(std::round(8 * unit), px(28))));
  if (!preferences.has_large_trace) draw_strobe(rest.cut_bottom(std::round(8 * unit)), tuner);
  rest.cut_bottom(std::round(unit));
  draw_needle(rest.cut_bottom(std::round((preferences.has_large_trace ? 4 : 8) * unit) + px(20)), tuner,
              preferences.tolerance_cents);
  rest.cut_bottom(std::round(2 * unit));
  draw_note(rest, tuner, preferences.spelling);
  trace_.draw(trace, preferences.spelling);
}

void TuneView::draw_toolbar(Rect area) {
  const TunerState& tuner = *tuner_;
  const bool is_narrow = area.width() < px(616);
  draw_instrument_menu(area.cut_left(px(is_narrow ? 128 : 184)));
  area.cut_left(px(8));
  const bool plays = tuner.plays_reference_tone;
  if (button(area.cut_right(px(is_narrow ? 56 : 120)), is_narrow ? "Tone" : "Reference tone",
             "Play the target note, to tune by ear (T)", plays ? Look::kOn : Look::kPlain))
    tuner_.send(&TunerState::set_plays_reference_tone, !plays);
  area.cut_right(px(8));
  if (draft_.tune.tunes_piano) return piano_.draw_toolbar(area);
  bool& is_large = draft_.tune.has_large_trace;
  if (button(area.cut_left(px(80)), "Practise",
             "A large trace, with each note of the phrase against the scale",
             is_large ? Look::kOn : Look::kPlain))
    is_large = !is_large;
  area.cut_left(px(8));
  if (button(area.cut_left(px(72)), "Freeze", "Stop the trace, to zoom and to scroll back a minute (F)",
             tuner.is_frozen() ? Look::kOn : Look::kPlain))
    tuner_.send(&TunerState::set_frozen, !tuner.is_frozen());
  const auto shown = [&](int note) {
    return name_note(note + tuner.tuning.transposition, draft_.tune.spelling).shown();
  };
  if (!begin_menu(area.cut_right(px(136)),
                  tuner.locked_note ? "Locked to " + shown(*tuner.locked_note) : "Any note",
                  "Lock the tuner to one note, however far off the string is"))
    return;
  if (menu_item("Any note", !tuner.locked_note)) tuner_.send(&TunerState::lock_to, std::nullopt);
  if (const auto& target = tuner.target();
      target && menu_item("The last note, " + shown(target->note - tuner.tuning.transposition))) {
    tuner_.send(&TunerState::lock_to, target->note - tuner.tuning.transposition);
  }
  for (int note = kLowestNote; note <= kHighestNote; ++note) {
    if (menu_item(shown(note), tuner.locked_note == note)) tuner_.send(&TunerState::lock_to, note);
  }
  end_menu();
}

void TuneView::draw_instrument_menu(const Rect& area) {
  TunePreferences& preferences = draft_.tune;
  const Instrument* current = instrument_of(preferences.instrument);
  const bool is_piano = preferences.tunes_piano;
  if (!begin_menu(area,
                  is_piano             ? "Piano"
                  : current != nullptr ? current->label
                                       : "Your own strings",
                  "The instrument. The tuner then picks the string, and marks those that are done."))
    return;
  for (const Instrument& instrument : kInstruments) {
    if (!menu_item(instrument.label, !is_piano && &instrument == current)) continue;
    preferences.instrument = instrument.key;
    preferences.tunes_piano = false;
  }
  if (menu_item("Piano", is_piano)) preferences.tunes_piano = true;
  if (menu_item("Your own strings", !is_piano && current == nullptr)) {
    preferences.tunes_piano = false;
    preferences.instrument = preferences.own_strings;
    draft_.shows_panel = true;
  }
  end_menu();
}

void TuneView::draw_strings(const Rect& area) {
  const TunerState& tuner = *tuner_;
  const std::vector<int>& strings = tuner.tuning.strings;
  const float pitch = std::floor(std::min(area.width() / strings.size(), 2.2F * area.height() + px(16)));
  Rect row = area.inset(std::round((area.width() - pitch * strings.size()) / 2), 0);
  for (size_t i = 0; i < strings.size(); ++i) {
    const Rect cell = row.cut_left(pitch).inset(px(4), 0);
    const bool is_locked = tuner.locked_note == strings[i];
    const bool is_current =
        is_locked || (tuner.is_sounding() && tuner.target() && tuner.target()->string == i);
    const bool is_done = tuner.done_strings.contains(i);
    if (touch_area(cell, "string " + std::to_string(i)))
      tuner_.send(&TunerState::lock_to, is_locked ? std::nullopt : std::optional(strings[i]));
    tooltip(is_locked ? "Click to let the tuner pick the string again"
                      : "Click to lock the tuner to this string");
    draw_note_tile(cell, name_note(strings[i] + tuner.tuning.transposition, draft_.tune.spelling).shown(),
                   {.is_done = is_done, .is_current = is_current, .is_hovered = ImGui::IsItemHovered()});
  }
}

}  // namespace twiddle::ui
