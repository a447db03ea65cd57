#include "ui/tune/piano_plot.h"

#include <fmt/core.h>

#include "piano/pitch_raise.h"
#include "ui/plot.h"
#include "ui/widgets.h"

namespace twiddle::ui {
namespace {

constexpr ImU32 kIvory = IM_COL32(190, 196, 206, 255);

/// A raise is rough work, and its targets move as more keys are heard.
constexpr double kRaisedWithinCents = 5;

bool is_black_key(int note) {
  return name_note(note).accidental != 0;
}

Axis cents_to_show(const Piano& piano, const PianoCurve& curve) {
  constexpr double kStepCents = 20;  // So that the axis seldom moves.
  Axis cents{std::ranges::min(curve.targets_cents), std::ranges::max(curve.targets_cents)};
  for (const auto& [note, key] : piano.keys) {
    if (key.cents) cents = {std::min(cents.low, *key.cents), std::max(cents.high, *key.cents)};
  }
  return {kStepCents * std::floor((cents.low - 2) / kStepCents),
          kStepCents * std::ceil((cents.high + 2) / kStepCents)};
}

/// Each key lies under its own place on the curve, so a white one reaches to the middle of its black
/// neighbours.
void draw_keyboard(const Rect& area, const Plot& plot, const PianoTuning& tuning, Spelling spelling) {
  const auto ink_of = [&](int note, ImU32 plain) {
    if (tuning.is_tuning()) return note == tuning.note() ? colour::kAccent : plain;
    const bool is_wanted = tuning.stage() == PianoTuning::Stage::kAskedKeys &&
                           std::ranges::count(PianoTuning::kAskedNotes, note) > 0 && !tuning.has_heard(note);
    return is_wanted ? colour::kCaution : plain;
  };
  const auto x_at = [&](double note) {
    return std::round(std::clamp(plot.x_of(note), area.left, area.right));
  };
  Rect keys = area;
  const Rect labels = keys.cut_bottom(px(18));
  for (int note = kLowestNote; note <= kHighestNote; ++note) {
    if (is_black_key(note)) continue;
    fill({x_at(note - (is_black_key(note - 1) ? 1 : 0.5)), keys.top,
          x_at(note + (is_black_key(note + 1) ? 1 : 0.5)) - 1, keys.bottom},
         ink_of(note, kIvory));
    if (note % 12 == 0)
      draw_text({x_at(note), labels.centre().y + px(1)}, name_note(note, spelling).shown(),
                {Type::kSmall, colour::kDimText, Align::kCentre});
  }
  for (int note = kLowestNote; note <= kHighestNote; ++note) {
    if (is_black_key(note))
      fill({x_at(note - 0.5), keys.top, x_at(note + 0.5), keys.top + std::round(0.6F * keys.height())},
           ink_of(note, colour::kGround));
  }
}

}  // namespace

std::optional<int> draw_piano_plot(Rect area, const PianoShelf& shelf, const PianoTuning& tuning,
                                   Spelling spelling, double tolerance_cents) {
  const Piano& piano = shelf.piano();
  const PianoCurve& curve = shelf.curve();
  const bool has_curve = shelf.has_curve();
  Axis notes{kLowestNote - 0.5, kHighestNote + 0.5};
  Axis cents = cents_to_show(piano, curve);
  const float keys_height = px(area.height() > px(200) ? 64 : 42);
  Plot plot({area.left, area.top, area.right, area.bottom - keys_height + px(20)}, notes, cents);
  const Rect& inner = plot.inner();
  const bool is_clicked = touch_area({inner.left, inner.top, inner.right, area.bottom}, "piano");
  const bool is_hovered = ImGui::IsItemHovered();
  std::vector<Tick> octaves;
  for (int note = 24; note <= kHighestNote; note += 12) octaves.push_back({static_cast<double>(note), ""});
  const std::vector<Tick> marks = round_ticks(cents, plot.y_label_room(), "¢");
  plot.draw_grid(octaves, marks);
  plot.draw_labels({}, marks);
  draw_keyboard({inner.left, inner.bottom + px(4), inner.right, area.bottom}, plot, tuning, spelling);
  if (tuning.is_tuning()) {
    fill({plot.x_of(tuning.note() - 0.5), inner.top, plot.x_of(tuning.note() + 0.5), inner.bottom},
         colour::faded(colour::kAccent, 0.14F));
  }
  if (has_curve) {
    for (int note = kLowestNote; note <= kHighestNote; ++note)
      canvas().PathLineTo({plot.x_of(note), plot.y_of(curve.target_cents(note))});
    canvas().PathStroke(colour::faded(colour::kText, 0.7F), 0, px(1.5F));
  }
  for (const auto& [note, key] : piano.keys) {
    if (!key.cents) continue;
    const ImVec2 dot{plot.x_of(note), plot.y_of(*key.cents)};
    const double aim_cents = curve.target_cents(note) + overpull_cents(piano, curve, note);
    if (has_curve &&
        std::abs(*key.cents - aim_cents) <=
            (piano.is_being_raised ? std::max(tolerance_cents, kRaisedWithinCents) : tolerance_cents)) {
      canvas().AddCircleFilled(dot, px(4), colour::kAccent, 16);
    } else {
      canvas().AddCircle(dot, px(3), colour::kCaution, 16, px(1.5F));
    }
  }
  if (!is_hovered) return std::nullopt;

  const int note =
      std::clamp<int>(std::lround(plot.value_at_x(ImGui::GetMousePos().x)), kLowestNote, kHighestNote);
  std::string text = name_note(note, spelling).shown();
  if (has_curve) {
    text += fmt::format("  ·  target {} ¢, {:.2f} Hz  ·  B {:.5f}",
                        number_label(curve.target_cents(note), 1, true), curve.target_hz(note),
                        curve.inharmonicity(note));
  }
  if (const std::optional<double> stands = piano.key(note).cents)
    text += fmt::format("  ·  at {} ¢", number_label(*stands, 1, true));
  if (!pointer_is_resting()) draw_tag(tag_area({plot.x_of(note), inner.top + px(20)}, text, inner), text);
  return is_clicked ? std::optional(note) : std::nullopt;
}

}  // namespace twiddle::ui
