#pragma once

#include "ui/keys.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// One of the window's four jobs: a picture, and its settings in the side panel.
class MainView {
public:
  virtual ~MainView() = default;
  virtual void take_keys(const Keys& keys) = 0;
  virtual void draw(const Rect& area) = 0;
  virtual void draw_panel() = 0;

  /// Of the controls along the bottom of the picture, which banners must not cover.
  virtual float foot_height() const { return 0; }
};

}  // namespace twiddle::ui
