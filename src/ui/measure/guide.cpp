#include "ui/measure/guide.h"

#include <fmt/core.h>

#include "ui/widgets.h"

namespace twiddle::ui {
namespace {

constexpr std::array kMeasureSteps{"Set up", "Measure", "Correct", "Check"};

/// Two takes from one place differ by about this much.
constexpr double kLeastRealChangeDb = 0.2;

void draw_steps(Rect row, size_t current) {
  for (size_t i = 0; i < kMeasureSteps.size(); ++i) {
    const ImVec2 dot = row.cut_left(px(20)).centre();
    const ImU32 ink = i == current ? colour::kText : i < current ? colour::kDimText : colour::kFaintText;
    canvas().AddCircleFilled(dot, px(10), i == current ? colour::kAccent : colour::kControl, 24);
    if (i < current) {
      draw_icon(Icon::kCheck, dot, colour::kAccent);
    } else {
      draw_text(dot, std::to_string(i + 1),
                {Type::kSmall, i == current ? colour::kGround : ink, Align::kCentre});
    }
    row.cut_left(px(8));
    row.left = draw_text_in(row, kMeasureSteps[i], {Type::kStrong, ink}).right + px(10);
    if (i + 1 < kMeasureSteps.size()) fill(row.cut_left(px(20)).with_height(1), colour::kFaintText);
    row.cut_left(px(10));
  }
}

/// Takes its room off the right end of `row`.
bool guide_button(Rect& row, std::string_view label, std::string_view tip, Look look = Look::kPlain) {
  const bool clicked = button(row.cut_right(button_width(label)).with_height(px(32)), label, tip, look);
  row.cut_right(px(8));
  return clicked;
}

void draw_advice(const Rect& row, std::string_view text, ImU32 ink = colour::kDimText) {
  const float width = row.width() - px(8);
  const Type type = wrapped_size(text, width).y > row.height() - px(8) ? Type::kSmall : Type::kBody;
  draw_wrapped({row.left, std::round(row.centre().y - wrapped_size(text, width, type).y / 2)}, width, text,
               {type, ink});
}

void guide_through_run(Rect row, const MeasureLinks& links) {
  if (guide_button(row, "Stop", "Silence at once (Esc)")) links.run.send(&MeasureRun::stop);
  row.cut_right(px(8));
  row = row.with_height(px(36));
  draw_text_in(row.cut_top(px(24)), links.run->activity() + ". Keep still and quiet.");
  Rect bar = row.with_height(px(6));
  fill(bar, colour::kControl, px(3));
  fill(bar.cut_left(std::max(px(6), bar.width() * static_cast<float>(links.run->share_done()))),
       colour::kAccent, px(3));
}

void guide_to_first_seat(Rect row, const MeasureLinks& links) {
  if (guide_button(row, "Measure", "Plays a rising tone on the left speaker and then on the right",
                   Look::kPrimary))
    links.run.send(&MeasureRun::measure_seat);
  if (guide_button(row, "Check the level",
                   "Plays a short, soft hiss, and tells how well the microphone hears it"))
    links.run.send(&MeasureRun::check_level);
  const std::optional<LevelCheck> level = links.run->level();
  if (!level) return draw_advice(row, "Set the volume as for music that you could talk over.");
  draw_advice(row, level_advice(*level),
              level->verdict == LevelCheck::Verdict::kGood ? colour::kAccent : colour::kCaution);
}

void offer_seat(Rect& row, const MeasureLinks& links) {
  if (links.measurements->current().choices.kind == FitKind::kRoom &&
      guide_button(row, "Add a seat", "Measure again, with the microphone somewhere else"))
    links.run.send(&MeasureRun::measure_seat);
}

void guide_to_use(Rect row, const MeasureLinks& links) {
  const CorrectionChoices& choices = links.measurements->current().choices;
  const bool needs_target = choices.kind == FitKind::kHeadphones && choices.target.empty();
  {
    const DisabledIf disabled(links.fit.speakers().empty() || links.correction->is_pending());
    if (guide_button(row, "Use this correction",
                     "Equalizes all that the computer plays on this output, also after the window is closed",
                     needs_target ? Look::kPlain : Look::kPrimary))
      links.correction.send(&CorrectionUse::use);
  }
  offer_seat(row, links);
  if (!links.fit.problem().empty())
    return draw_advice(row, capitalised(links.fit.problem()), colour::kCaution);
  if (needs_target) {
    if (guide_button(row, "Choose a target…", "A curve of how headphones should measure on that rig",
                     Look::kPrimary))
      links.measurements.send(&Measurements::ask_for_target);
    return draw_advice(row, "Raw headphone curves should not be flat: they need a target.", colour::kCaution);
  }
  draw_advice(row, choices.kind != FitKind::kRoom ? "Shape the target in the panel, to taste."
                   : links.measurements->seats().size() < 3
                       ? "Three seats or more, half a metre apart, give a safer correction."
                       : "Shape the target in the panel, or use the correction as it is.");
}

void draw_verdict(Rect row, const CheckVerdict& verdict) {
  const double change_db = verdict.after_db - verdict.before_db;
  const bool is_better = change_db < -kLeastRealChangeDb;
  row = row.with_height(px(44));
  draw_text_in(row.cut_top(px(26)), fmt::format("{:.1f} dB → {:.1f} dB", verdict.before_db, verdict.after_db),
               {Type::kTitle, is_better && !verdict.is_doubtful ? colour::kAccent : colour::kCaution});
  const char* judgement = verdict.is_doubtful              ? "A doubtful take"
                          : is_better                      ? "Closer to the target"
                          : change_db > kLeastRealChangeDb ? "Farther from the target"
                                                           : "No real change";
  draw_text_in(row,
               fmt::format("{}: RMS at this place, {} to {}", judgement, frequency_label(verdict.low_hz),
                           frequency_label(verdict.high_hz)),
               {Type::kSmall, colour::kDimText});
}

void guide_to_check(Rect row, const MeasureLinks& links, View& view) {
  const bool is_room = links.measurements->current().choices.kind == FitKind::kRoom;
  const std::optional<CheckVerdict>& verdict = links.correction->verdict();
  if (is_room &&
      guide_button(row, "Check", "Measures without the correction and with it, where the microphone is",
                   verdict ? Look::kPlain : Look::kPrimary))
    links.run.send(&MeasureRun::check, *links.correction->in_use());
  if (guide_button(row, "Edit", "Open its bands in Equalize (3)")) view = View::kEqualize;
  if (verdict && row.width() < px(520)) return draw_verdict(row, *verdict);
  offer_seat(row, links);
  if (verdict) return draw_verdict(row, *verdict);
  draw_advice(row, is_room ? "The correction is in use. Hold the microphone where you listen, and check it."
                           : "The correction is in use.");
}

}  // namespace

void draw_guide(Rect area, const MeasureLinks& links, View& view) {
  fill(area, colour::kPanel);
  fill(Rect(area).cut_top(1), colour::kLine);
  area = area.inset(px(16), px(4));
  const bool has_takes = !links.measurements->seats().empty();
  const bool is_in_use = links.correction->in_use().has_value();
  const std::optional<LevelCheck> level = links.run->level();
  const bool is_done =
      is_in_use && !links.run->is_running() &&
      (links.correction->verdict() || links.measurements->current().choices.kind != FitKind::kRoom);
  const size_t step = is_done                                 ? 4
                      : is_in_use                             ? 3
                      : has_takes && !links.run->is_running() ? 2
                      : level && level->allows_sweep()        ? 1
                                                              : 0;
  draw_steps(area.cut_top(px(36)), step);
  if (links.run->is_running()) return guide_through_run(area, links);
  if (!has_takes) return guide_to_first_seat(area, links);
  if (!is_in_use) return guide_to_use(area, links);
  guide_to_check(area, links, view);
}

}  // namespace twiddle::ui
