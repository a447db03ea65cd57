#include "ui/analyze/analyze_view.h"

#include "ui/analyze/cleaning_panel.h"
#include "ui/analyze/generator_panel.h"
#include "ui/analyze/picture_panel.h"
#include "ui/panel.h"

namespace twiddle::ui {

void AnalyzeView::take_keys(const Keys& keys) {
  if (keys.asked(Action::kFreeze) ||
      (keys.asked(Action::kPlayOrFreeze) && sound_->route().source != Source::kFile))
    analyzer_.send(&AnalyzerState::set_frozen, !analyzer_->is_frozen());
  if (keys.asked(Action::kStop)) repair_.selection.send(&FileSelection::clear);
  if (keys.asked(Action::kRestart)) analyzer_.send(&AnalyzerState::restart);
}

void AnalyzeView::draw(const Rect& area) {
  Rect rest = area;
  draw_toolbar(rest.cut_top(px(48)).inset(px(16), 0).with_height(px(kControlHeight)));
  draw_plots(rest, true);
}

void AnalyzeView::draw_plots(Rect rest, bool has_controls) {
  Rect upper = rest.cut_top(std::round(rest.height() * (file_.overview() != nullptr ? 0.32F : 0.42F)));
  upper.cut_right(px(72));
  spectrum_.draw(upper);
  const bool can_select = has_controls && (file_.overview() != nullptr || repair_.selection->selection());
  Rect gap = rest.cut_top(px(can_select ? 38 : 12)).with_height(px(kControlHeight));
  gap.cut_left(px(56));
  gap.cut_right(px(16));
  if (can_select) draw_selection_bar(gap, repair_);
  if (file_.overview() != nullptr) return file_plot_.draw(rest);
  spectrogram_.draw(rest);
}

void AnalyzeView::draw_toolbar(Rect area) {
  if (button(area.cut_left(px(72)), "Freeze", "Stop the picture, to zoom and to scroll back a minute (F)",
             analyzer_->is_frozen() ? Look::kOn : Look::kPlain))
    analyzer_.send(&AnalyzerState::set_frozen, !analyzer_->is_frozen());
  area.cut_left(px(8));
  if (button(area.cut_left(px(72)), "Restart",
             "Start the averages, the held peaks and the meters afresh (R)"))
    analyzer_.send(&AnalyzerState::restart);
  area.cut_left(px(8));
  draw_traces_menu(area.cut_left(px(104)));

  if (begin_menu(area.cut_right(px(88)), "Save", "Save the numbers or the picture")) {
    if (menu_item("Spectrum as CSV…")) analyzer_.send(&AnalyzerState::ask_to_export_csv);
    if (menu_item("Picture as PNG…")) analyzer_.send(&AnalyzerState::ask_to_export_picture);
    end_menu();
  }
  area.cut_right(px(8));
  if (const std::optional<RecordingState>& recording = recording_->state()) {
    // A label is part of a button's identity, and a click must outlast the change of this one.
    const Rect place = area.cut_right(px(104));
    if (button(place, "", "End the recording", Look::kOn)) recording_.send(&RecordingControl::stop);
    draw_text_in(place, "Stop  " + clock_label(recording->seconds),
                 {Type::kBody, colour::kAccent, Align::kCentre});
  } else if (const DisabledIf disabled(!recording_->can_start());
             button(area.cut_right(px(88)), "Record…", "Record the source to a WAV or FLAC file")) {
    recording_.send(&RecordingControl::ask_to_start);
  }
}

void AnalyzeView::draw_traces_menu(const Rect& area) {
  if (!begin_menu(area, "Compare", "Keep the spectrum as it is now, to compare it with a later one")) return;
  if (menu_item("Keep this trace")) analyzer_.send(&AnalyzerState::keep_trace);
  {
    const DisabledIf disabled(analyzer_->kept().empty());
    if (menu_item("Show the difference from the last one", analyzer_->shows_difference()))
      analyzer_.send(&AnalyzerState::set_shows_difference, !analyzer_->shows_difference());
    if (menu_item("Clear the kept traces")) analyzer_.send(&AnalyzerState::clear_kept_traces);
  }
  end_menu();
}

/// In the order of what people come to do: with a file, that is first of all to clean it up.
void AnalyzeView::draw_panel() {
  const bool is_file = sound_->route().source == Source::kFile;
  if (is_file) draw_cleaning_panel(repair_, sound_);
  draw_picture_panel(draft_, sound_->state().analysis.format.rate_hz, is_file);
  if (!is_file) draw_cleaning_panel(repair_, sound_);
  if (panel::fold("Generator", "Test signals for the output")) draw_generator_panel(analyzer_);
  if (sound_->route().source == Source::kInput &&
      panel::fold("Calibration", "A measurement microphone's file, and dB SPL"))
    calibration_.draw();
  meters_.draw();
}

}  // namespace twiddle::ui
