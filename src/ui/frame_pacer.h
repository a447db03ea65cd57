#pragma once

#include <chrono>
#include <optional>

namespace twiddle::ui {

/// Decides when the window's next frame is due, and takes GLFW's events until then.
class FramePacer {
public:
  using Clock = std::chrono::steady_clock;

  /// From any thread, with or without a window: there is news, so a frame is due.
  static void wake();

  /// Without a graphics card, frames take the processor from the sound.
  void spare_the_processor();

  /// There was input, or the picture has changed, so more is likely to follow.
  void note_activity() { last_activity_ = Clock::now(); }

  /// For input that must have a frame of its own.
  void hurry();

  /// Holds for the next wait only.
  void ask_for_frame_by(Clock::time_point time);

  /// Returns soon while the picture moves, seldom while it is still, and not at all while there is no news.
  void wait_for_frame();

private:
  bool is_still() const;
  void sleep_until_news();

  Clock::duration frame_period_ = std::chrono::milliseconds(16);
  Clock::time_point frame_start_;
  Clock::time_point last_activity_;
  std::optional<Clock::time_point> latest_frame_;
};

}  // namespace twiddle::ui
