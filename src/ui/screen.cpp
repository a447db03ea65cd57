#include "ui/screen.h"

#include "ui/banners.h"
#include "ui/device_panel.h"
#include "ui/dialog.h"
#include "ui/help_dialog.h"
#include "ui/status_line.h"

namespace twiddle::ui {

namespace {

Rect begin_root() {
  const ImGuiIO& io = ImGui::GetIO();
  ImGui::SetNextWindowPos({0, 0});
  ImGui::SetNextWindowSize(io.DisplaySize);
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 0);
  ImGui::Begin("Twiddle", nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoScrollWithMouse |
                   ImGuiWindowFlags_NoBringToFrontOnFocus);
  ImGui::PopStyleVar(2);
  return {0, 0, io.DisplaySize.x, io.DisplaySize.y};
}

}  // namespace

MainView& Screen::view() {
  if (workspace_.preferences.view == View::kEqualize) return equalize_;
  if (workspace_.preferences.view == View::kTune) return tune_;
  return analyze_;
}

void Screen::draw(const Keys& keys) {
  const ImGuiIO& io = ImGui::GetIO();
  if (!io.WantTextInput && !ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup)) take_keys(keys);

  Rect area = begin_root();
  top_bar_.draw(area.cut_top(px(48)), shows_help_);
  draw_status_line(area.cut_bottom(px(24)), workspace_);
  if (workspace_.engine.route().source == Source::kFile) transport_bar_.draw(area.cut_bottom(px(48)));
  if (workspace_.preferences.shows_panel) draw_panel(area.cut_right(px(264)));
  view().draw(area);
  draw_banners(area, workspace_);
  file_dialog_.draw();
  if (!file_dialog_.is_open()) draw_question(workspace_);
  if (!file_dialog_.is_open() && !workspace_.question) draw_help(shows_help_);
  ImGui::End();
}

void Screen::draw_view_alone() {
  analyze_.draw_plots(begin_root().inset(px(8), px(16)));
  ImGui::End();
}

void Screen::take_keys(const Keys& keys) {
  Preferences& preferences = workspace_.preferences;
  if (keys.asked(Action::kShowAnalyze)) preferences.view = View::kAnalyze;
  if (keys.asked(Action::kShowTune)) preferences.view = View::kTune;
  if (keys.asked(Action::kShowEqualize)) preferences.view = View::kEqualize;
  if (keys.asked(Action::kPanel)) preferences.shows_panel = !preferences.shows_panel;
  if (keys.asked(Action::kHelp)) shows_help_ = true;
  if (keys.asked(Action::kOpen)) workspace_.ask_to_open();
  if (keys.asked(Action::kSave)) workspace_.notices.attempt([&] { workspace_.eq_files.save(); });
  if (workspace_.engine.route().source == Source::kFile) transport_bar_.take_keys(keys);
  view().take_keys(keys);
}

void Screen::draw_panel(const Rect& area) {
  fill(area, colour::kPanel);
  fill(Rect(area).cut_left(1), colour::kLine);
  ImGui::SetCursorScreenPos(area.min());
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {px(16), px(16)});
  ImGui::BeginChild(name_of(workspace_.preferences.view, kViews).key, area.size(), false,
                    ImGuiWindowFlags_AlwaysUseWindowPadding);
  ImGui::PopStyleVar();
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(8), px(6)});
  view().draw_panel();
  draw_device_panel(workspace_);
  ImGui::PopStyleVar();
  ImGui::EndChild();
}

}  // namespace twiddle::ui
