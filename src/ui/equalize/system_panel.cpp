#include "ui/equalize/system_panel.h"

#include "ui/panel.h"

namespace twiddle::ui {
namespace {

void draw_output(Link<SystemControl> system, const SystemStatus& status) {
  if (!system->edits_output()) {
    paragraph("This curve is for what the window plays. " + status.insert.output.name + " keeps its own.");
    if (button(panel::next_row(), "Edit the computer's curve",
               "Stop playing here, and show the computer's sound"))
      system.send(&SystemControl::show);
    return;
  }
  Rect row = panel::next_row();
  if (status.has_own_curve && !status.is_foreground &&
      icon_button(row.cut_right(px(kControlHeight)), Icon::kClose,
                  "Forget this output's own curve, and play the one for all other outputs"))
    system.send(&SystemControl::forget_own_curve);
  touch_area(row, "output");
  tooltip("You are editing the curve of " + status.insert.output.name +
          ". Each output keeps its own; choose another in your desktop's sound settings.");
  draw_icon(Icon::kSpeaker, row.cut_left(px(24)).cut_left(px(16)).centre(), colour::kAccent);
  draw_text_in(row, status.insert.output.name, {Type::kStrong, colour::kAccent});
}

void draw_program(Link<SystemControl> system, const InsertProgram& program) {
  const bool is_excluded = system->is_excluded(program);
  const char* remark = is_excluded             ? "left out"
                       : !program.is_equalized ? "elsewhere"
                       : program.is_playing    ? "playing"
                                               : "paused";
  const Rect row = panel::next_row();
  Rect label = Rect(row).cut_left(row.width() - px(40));
  label.right = draw_text_in(label, remark, {Type::kSmall, colour::kFaintText, Align::kRight}).left - px(6);
  draw_text_in(label, program.name, {.colour = program.is_playing ? colour::kText : colour::kDimText});
  if (bool is_included = !is_excluded;
      toggle(row, is_included,
             "Equalize " + program.name + ". Switch it off for a call or a game; that is remembered."))
    system.send(&SystemControl::set_excluded, program.name, !is_included);
}

}  // namespace

void draw_system_switch(Link<SystemControl> system) {
  panel::heading("Computer's sound");
  if (bool is_on = system->is_on();
      panel::toggle("Equalize all programs", is_on,
                    "All that other programs play goes through the curve, also after this window is closed"))
    system.send(&SystemControl::set_on, is_on);
  const std::optional<SystemStatus>& status = system->status();
  if (status && status->is_active()) {
    draw_output(system, *status);
  } else if (system->is_on()) {
    const bool has_problem = status && !status->insert.problem.empty();
    draw_text_in(panel::next_row(), has_problem ? "Waiting for an output" : "Starting…",
                 {.colour = colour::kDimText});
  }
  if (!status || status->is_foreground || !system->starts_at_login()) return;
  if (bool starts = *system->starts_at_login(); panel::toggle(
          "Start at login", starts, "Equalize the computer's sound from each login on, with no window"))
    system.send(&SystemControl::set_starts_at_login, starts);
}

void draw_system_programs(Link<SystemControl> system) {
  if (!system->status()) return;
  panel::heading("Programs");
  const std::vector<InsertProgram> programs = system->programs();
  if (programs.empty()) paragraph("None is playing.");
  for (const InsertProgram& program : programs) draw_program(system, program);
}

}  // namespace twiddle::ui
