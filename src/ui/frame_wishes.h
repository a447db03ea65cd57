#pragma once

#include <optional>

// The window draws only when its vertices change, and sleeps while nothing happens. A view that needs more
// says so here, anew in each frame.
namespace twiddle::ui {

struct FrameWishes {
  bool must_redraw = false;               ///< Something has changed that is not made of vertices.
  std::optional<double> next_in_seconds;  ///< Something will change by itself then.
};

void wish_for_redraw();
void wish_for_frame_in(double seconds);
FrameWishes take_frame_wishes();

}  // namespace twiddle::ui
