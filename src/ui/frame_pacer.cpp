#include "ui/frame_pacer.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <algorithm>
#include <mutex>
#include <utility>

namespace twiddle::ui {
namespace {

constexpr std::chrono::milliseconds kSoftwareFramePeriod{33};
constexpr std::chrono::milliseconds kStillPeriod{100};

/// Longer than a tooltip takes to appear.
constexpr std::chrono::milliseconds kStillAfter{700};

/// GLFW's own way to wake it is a message through the display, so that is used only while the window sleeps.
struct Doorbell {
  std::mutex mutex;
  bool has_rung = false;
  bool window_sleeps = false;
} doorbell;

double seconds_until(FramePacer::Clock::time_point time) {
  return std::chrono::duration<double>(time - FramePacer::Clock::now()).count();
}

}  // namespace

void FramePacer::wake() {
  const std::lock_guard lock(doorbell.mutex);
  doorbell.has_rung = true;
  if (std::exchange(doorbell.window_sleeps, false)) glfwPostEmptyEvent();
}

void FramePacer::spare_the_processor() {
  frame_period_ = kSoftwareFramePeriod;
}

void FramePacer::hurry() {
  note_activity();
  frame_start_ = {};
}

void FramePacer::ask_for_frame_by(Clock::time_point time) {
  latest_frame_ = std::min(time, latest_frame_.value_or(time));
}

bool FramePacer::is_still() const {
  return Clock::now() - last_activity_ > kStillAfter;
}

void FramePacer::wait_for_frame() {
  glfwPollEvents();
  while (true) {
    const double seconds_left = seconds_until(frame_start_ + (is_still() ? kStillPeriod : frame_period_));
    if (seconds_left <= 0) break;
    glfwWaitEventsTimeout(seconds_left);
  }
  sleep_until_news();
  latest_frame_.reset();
  frame_start_ = Clock::now();
}

void FramePacer::sleep_until_news() {
  while (true) {
    const double seconds_left = latest_frame_ ? seconds_until(*latest_frame_) : 0;
    {
      const std::lock_guard lock(doorbell.mutex);
      doorbell.window_sleeps =
          !std::exchange(doorbell.has_rung, false) && is_still() && (!latest_frame_ || seconds_left > 0);
      if (!doorbell.window_sleeps) return;
    }
    if (latest_frame_) {
      glfwWaitEventsTimeout(seconds_left);
    } else {
      glfwWaitEvents();
    }
  }
}

}  // namespace twiddle::ui
