#include "ui/tune/piano_view.h"

#include <fmt/core.h>

#include "piano/pitch_raise.h"
#include "ui/tune/piano_plot.h"
#include "ui/tune/tuner_face.h"
#include "ui/widgets.h"

namespace twiddle::ui {

void PianoView::take_keys(const Keys& keys) const {
  if (keys.asked(Action::kKeyDown)) tuning_.send(&PianoTuning::step, -1);
  if (keys.asked(Action::kKeyUp)) tuning_.send(&PianoTuning::step, 1);
  if (keys.asked(Action::kLockKey)) tuning_.send(&PianoTuning::set_locked, !tuning_->is_locked());
}

void PianoView::draw_toolbar(Rect area) const {
  if (!tuning_->is_tuning()) return;
  if (icon_button(area.cut_left(px(32)), Icon::kPrevious, "The key below (↓)", Look::kPlain))
    tuning_.send(&PianoTuning::step, -1);
  area.cut_left(px(4));
  if (icon_button(area.cut_left(px(32)), Icon::kNext, "The key above (↑)", Look::kPlain))
    tuning_.send(&PianoTuning::step, 1);
  area.cut_left(px(8));
  if (button(area.cut_left(px(60)), "Lock", "Stay on this key, also when its neighbour is struck (K)",
             tuning_->is_locked() ? Look::kOn : Look::kPlain))
    tuning_.send(&PianoTuning::set_locked, !tuning_->is_locked());
}

void PianoView::draw(Rect area) const {
  const float unit = area.height() / 100;
  Rect plot = area.cut_bottom(std::round(42 * unit));
  plot.cut_right(px(24));
  plot.cut_bottom(px(4));
  if (const std::optional<int> clicked =
          draw_piano_plot(plot, *shelf_, *tuning_, preferences_.spelling, preferences_.tolerance_cents))
    tuning_.send(&PianoTuning::go_to, *clicked);
  if (!tuning_->is_tuning()) return draw_listening(area.inset(px(24), 0));

  draw_remark(area.cut_bottom(px(40)).inset(px(24), 0).with_height(px(kControlHeight)));
  area = area.inset(std::max(px(56), (area.width() - 190 * unit) / 2), 0);
  draw_strobe(area.cut_bottom(std::round(7 * unit)), tuner_);
  area.cut_bottom(std::round(unit));
  draw_needle(area.cut_bottom(std::round(5 * unit) + px(20)), tuner_, preferences_.tolerance_cents);
  area.cut_bottom(std::round(unit));
  draw_note(area, tuner_, preferences_.spelling);
}

void PianoView::draw_asked_keys(Rect row) const {
  const float pitch = std::floor(row.width() / PianoTuning::kAskedNotes.size());
  for (const int note : PianoTuning::kAskedNotes)
    draw_note_tile(row.cut_left(pitch).inset(px(4), 0), shown(note), {.is_done = tuning_->has_heard(note)});
}

std::string PianoView::listening_news() const {
  const std::vector<KeyRange>& missing = shelf_->missing_ranges();
  const bool has_heard_all =
      std::ranges::all_of(PianoTuning::kAskedNotes, [this](int note) { return tuning_->has_heard(note); });
  if (!missing.empty() && (has_heard_all || tuning_->stage() == PianoTuning::Stage::kMoreKeys))
    return fmt::format("The curve still needs a key from {} to {}.", shown(missing[0].lowest),
                       shown(missing[0].highest));
  const std::optional<int> note = tuning_->struck_note();
  if (!note) return "";
  const PianoKey key = shelf_->piano().key(*note);
  return fmt::format(
      "Heard {} at {} ¢{}", shown(*note), number_label(key.cents.value_or(0), 1, true),
      key.inharmonicity ? fmt::format(", with an inharmonicity of {:.5f}", *key.inharmonicity) : "");
}

void PianoView::draw_listening(Rect area) const {
  const bool asks = tuning_->stage() == PianoTuning::Stage::kAskedKeys;
  area = area.inset(std::max(0.0F, (area.width() - px(640)) / 2), 0).with_height(px(asks ? 192 : 128));
  draw_text_in(area.cut_top(px(32)), asks ? "Play these keys, one at a time" : "Play any keys, one at a time",
               {Type::kTitle, colour::kText, Align::kCentre});
  draw_text_in(area.cut_top(px(24)), "Mute all but one string, and hold the key for two seconds.",
               {.colour = colour::kDimText, .align = Align::kCentre});
  if (asks) draw_asked_keys(area.cut_top(px(64)).cut_bottom(px(56)));
  draw_text_in(area.cut_top(px(40)), listening_news(), {.colour = colour::kDimText, .align = Align::kCentre});
  if (shelf_->has_curve() &&
      button(area.inset(std::round((area.width() - px(128)) / 2), 0), "Start tuning",
             "There are keys enough. Any others that you play first make the curve better.", Look::kPrimary))
    tuning_.send(&PianoTuning::start_tuning);
}

void PianoView::draw_remark(Rect row) const {
  const auto offer = [&](std::string_view label, std::string_view tip) {
    const bool is_clicked = button(row.cut_right(button_width(label)), label, tip, Look::kOn);
    row.cut_right(px(8));
    return is_clicked;
  };
  std::string text = fmt::format("Following partial {}", tuning_->partial());
  if (tuning_->needs_steps_by_hand()) text = "Press ↑ or ↓ for each key";
  ImU32 ink = colour::kDimText;
  if (const std::optional<int> far = tuning_->struck_note();
      far && offer(fmt::format("Go to {}", shown(*far)),
                   "That key was struck. By itself, the tuner steps only to a neighbour."))
    tuning_.send(&PianoTuning::go_to, *far);
  if (shelf_->piano().is_being_raised) {
    if (offer("End the raise", "Once every key has been raised. Then tune finely."))
      tuning_.send(&PianoTuning::end_raise);
    text += fmt::format("  ·  Raising: the target lies {:.1f} ¢ over the curve",
                        overpull_cents(shelf_->piano(), shelf_->curve(), tuning_->note()));
  } else if (const std::optional<double> flat_cents = tuning_->raise_on_offer_cents()) {
    if (offer("Raise the pitch…", "A quick first pass, a little sharp, so that the fine tuning holds"))
      tuning_.send(&PianoTuning::ask_to_raise);
    text = fmt::format("This piano is {:.0f} cents flat, and would sink as you tune it.", *flat_cents);
    ink = colour::kCaution;
  }
  draw_text_in(row, text, {Type::kSmall, ink});
}

}  // namespace twiddle::ui
