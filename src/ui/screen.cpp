#include "ui/screen.h"

#include <imgui_internal.h>

#include "ui/banners.h"
#include "ui/help_dialog.h"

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

Screen::Screen(Workspace& workspace)
    : settings_(workspace.link<Settings>()),
      sound_(workspace.link<SoundControl>()),
      prompts_(workspace.link<Prompts>()),
      notices_(workspace.link<Notices>()),
      opener_(workspace.link<FileOpener>()),
      eq_files_(workspace.link<EqFiles>()),
      system_(workspace.link<SystemControl>()),
      analyzer_(*workspace.link<AnalyzerState>()),
      editor_(*workspace.link<EqEditor>()),
      repair_{workspace.link<FileSelection>(), workspace.link<Cleaning>(), workspace.link<Exporter>()},
      top_bar_(sound_, system_, opener_, draft_.window),
      transport_bar_(sound_, workspace.link<Exporter>(), draft_.volume_db),
      file_dialog_(prompts_, settings_->recent_files(), draft_.window.last_folder),
      question_dialog_(prompts_),
      analyze_(workspace.link<AnalyzerState>(), workspace.link<RecordingControl>(), sound_,
               workspace.link<WholeFile>(), repair_, {draft_.analyze, draft_.analysis, draft_.tune}),
      tune_(workspace.link<TunerState>(), opener_, workspace.link<PianoShelf>(),
            workspace.link<PianoTuning>(), *workspace.link<SoundControl>(),
            {draft_.tune, draft_.analysis.clock_ppm, draft_.window.shows_panel}),
      equalize_({workspace.link<EqEditor>(), eq_files_, sound_, system_, notices_}, draft_.equalize,
                draft_.tune),
      measure_({workspace.link<Measurements>(), workspace.link<MeasureRun>(), workspace.link<CorrectionUse>(),
                *workspace.link<CorrectionFit>(), sound_, workspace.link<AnalyzerState>()},
               draft_) {}

MainView& Screen::view() {
  const View shown = settings_->preferences().window.view;
  if (shown == View::kEqualize) return equalize_;
  if (shown == View::kMeasure) return measure_;
  if (shown == View::kTune) return tune_;
  return analyze_;
}

std::vector<Reminder> Screen::reminders() const {
  std::vector<Reminder> all;
  if (analyzer_.test_signal().is_on)
    all.push_back({"Generator on", "Switch it off under Analyze, Generator."});
  if (const DenoiseSettings& denoise = repair_.cleaning->denoise(); denoise.is_on)
    all.push_back({denoise.plays_removed ? "Removed noise only" : "Noise reduced",
                   "Change that under Analyze, Clean up."});
  if (const SoundPart part = repair_.selection->part(); part != SoundPart::kWhole)
    all.push_back(
        {part == SoundPart::kAlone ? "Selection alone" : "Selection left out", "Change that under Analyze."});
  if (editor_.is_bypassed() && draft_.window.view != View::kEqualize)
    all.push_back({"Equalizer bypassed", "Change that under Equalize."});
  return all;
}

void Screen::send_draft() const {
  if (draft_ != settings_->preferences())
    settings_.send(&Settings::take_changes, settings_->preferences(), draft_);
}

void Screen::draw() {
  draft_ = settings_->preferences();
  Rect area = begin_root();
  top_bar_.draw(area.cut_top(px(48)), shows_help_);
  draw_status_line(area.cut_bottom(px(24)), *sound_, system_->status(), reminders());
  if (sound_->route().source == Source::kFile) transport_bar_.draw(area.cut_bottom(px(48)));
  if (draft_.window.shows_panel) draw_panel(area.cut_right(px(264)));
  view().draw(area);
  area.cut_bottom(view().foot_height());
  draw_banners(area, sound_->trouble().empty() ? system_->trouble() : sound_->trouble(), notices_);
  draw_dialogs();
  ImGui::End();
  send_draft();
}

void Screen::draw_dialogs() {
  if (prompts_->question() != nullptr) {
    question_dialog_.draw();
  } else if (prompts_->file_request()) {
    file_dialog_.draw();
  } else {
    draw_help(shows_help_);
  }
}

void Screen::draw_view_alone() {
  draft_ = settings_->preferences();
  analyze_.draw_plots(begin_root().inset(px(8), px(16)), false);
  ImGui::End();
}

void Screen::take_keys(const Keys& keys) {
  if (keys.asked(Action::kStop)) measure_.stop();  // Whatever else is open: a sweep is loud.
  if (ImGui::GetIO().WantTextInput || prompts_->question() != nullptr || prompts_->file_request() ||
      ImGui::IsPopupOpen(ImGuiID{}, ImGuiPopupFlags_AnyPopup))
    return;
  draft_ = settings_->preferences();
  WindowPreferences& window = draft_.window;
  if (keys.asked(Action::kShowAnalyze)) window.view = View::kAnalyze;
  if (keys.asked(Action::kShowTune)) window.view = View::kTune;
  if (keys.asked(Action::kShowEqualize)) window.view = View::kEqualize;
  if (keys.asked(Action::kShowMeasure)) window.view = View::kMeasure;
  if (keys.asked(Action::kPanel)) window.shows_panel = !window.shows_panel;
  if (keys.asked(Action::kHelp)) shows_help_ = true;
  if (keys.asked(Action::kOpen)) opener_.send(&FileOpener::ask_to_open);
  if (keys.asked(Action::kSave)) eq_files_.send(&EqFiles::save);
  if (sound_->route().source == Source::kFile) transport_bar_.take_keys(keys);
  view().take_keys(keys);
  send_draft();
}

void Screen::draw_panel(const Rect& area) {
  fill(area, colour::kPanel);
  fill(Rect(area).cut_left(1), colour::kLine);
  ImGui::SetCursorScreenPos(area.min());
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {px(16), px(16)});
  ImGui::BeginChild(name_of(settings_->preferences().window.view, kViews).key, area.size(), false,
                    ImGuiWindowFlags_AlwaysUseWindowPadding);
  ImGui::PopStyleVar();
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(8), px(6)});
  view().draw_panel();
  draw_device_panel(sound_, draft_.analysis.channel, draft_.window.scale_percent);
  ImGui::PopStyleVar();
  ImGui::EndChild();
}

}  // namespace twiddle::ui
