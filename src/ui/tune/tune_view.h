#pragma once

#include <string>

#include "model/workspace.h"
#include "ui/view.h"

namespace twiddle::ui {

class TuneView final : public MainView {
public:
  explicit TuneView(Workspace& workspace) : workspace_(workspace) {}

  void take_keys(const Keys& keys) override;
  void draw(const Rect& area) override;
  void draw_panel() override;

private:
  void draw_toolbar(Rect area);
  void draw_instrument_menu(const Rect& area);
  void draw_strings(const Rect& area);
  void draw_temperament();
  void draw_partials() const;

  Workspace& workspace_;
  double trace_centre_note_ = 57;
  std::string typed_strings_;
};

}  // namespace twiddle::ui
