#include "ui/frame_wishes.h"

#include <algorithm>
#include <utility>

namespace twiddle::ui {
namespace {

FrameWishes this_frames_wishes;

}  // namespace

void wish_for_redraw() {
  this_frames_wishes.must_redraw = true;
}

void wish_for_frame_in(double seconds) {
  this_frames_wishes.next_in_seconds =
      std::min(seconds, this_frames_wishes.next_in_seconds.value_or(seconds));
}

FrameWishes take_frame_wishes() {
  return std::exchange(this_frames_wishes, {});
}

}  // namespace twiddle::ui
