#pragma once

#include "model/workspace.h"
#include "ui/analyze/analyze_view.h"
#include "ui/device_panel.h"
#include "ui/dialog.h"
#include "ui/equalize/equalize_view.h"
#include "ui/file_dialog.h"
#include "ui/keys.h"
#include "ui/measure/measure_view.h"
#include "ui/status_line.h"
#include "ui/top_bar.h"
#include "ui/transport_bar.h"
#include "ui/tune/tune_view.h"

namespace twiddle::ui {

/// Lays out one frame: the bars, the chosen view and its panel. It hands each the parts of the model that it
/// needs, and its share of a draft of the preferences, whose changes are then sent as one command.
class Screen {
public:
  explicit Screen(Workspace& workspace);

  /// Before the frame.
  void take_keys(const Keys& keys);

  /// Between ImGui's NewFrame() and Render().
  void draw();

  /// The same with only the plots, for an exported picture.
  void draw_view_alone();

private:
  MainView& view();
  void draw_panel(const Rect& area);
  void draw_dialogs();
  std::vector<Reminder> reminders() const;
  void send_draft() const;

  Link<Settings> settings_;
  Link<SoundControl> sound_;
  Link<Prompts> prompts_;
  Link<Notices> notices_;
  Link<FileOpener> opener_;
  Link<EqFiles> eq_files_;
  Link<SystemControl> system_;
  const AnalyzerState& analyzer_;
  const EqEditor& editor_;
  RepairLinks repair_;
  Preferences draft_;
  TopBar top_bar_;
  TransportBar transport_bar_;
  FileDialog file_dialog_;
  QuestionDialog question_dialog_;
  AnalyzeView analyze_;
  TuneView tune_;
  EqualizeView equalize_;
  MeasureView measure_;
  bool shows_help_ = false;
};

}  // namespace twiddle::ui
