#pragma once

#include "model/workspace.h"
#include "ui/analyze/analyze_view.h"
#include "ui/equalize/equalize_view.h"
#include "ui/file_dialog.h"
#include "ui/keys.h"
#include "ui/top_bar.h"
#include "ui/transport_bar.h"
#include "ui/tune/tune_view.h"

namespace twiddle::ui {

/// Lays out one frame: the bars, the chosen view and its panel.
class Screen {
public:
  explicit Screen(Workspace& workspace)
      : workspace_(workspace),
        top_bar_(workspace),
        transport_bar_(workspace),
        file_dialog_(workspace),
        analyze_(workspace),
        tune_(workspace),
        equalize_(workspace) {}

  /// Between ImGui's NewFrame() and Render().
  void draw(const Keys& keys);

  /// The same with only the plots, for an exported picture.
  void draw_view_alone();

private:
  MainView& view();
  void take_keys(const Keys& keys);
  void draw_panel(const Rect& area);

  Workspace& workspace_;
  TopBar top_bar_;
  TransportBar transport_bar_;
  FileDialog file_dialog_;
  AnalyzeView analyze_;
  TuneView tune_;
  EqualizeView equalize_;
  bool shows_help_ = false;
};

}  // namespace twiddle::ui
