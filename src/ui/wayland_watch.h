#pragma once

#include <chrono>

struct GLFWwindow;

namespace twiddle::ui {

/// Once GLFW has started. Through Xwayland it is not.
bool is_on_wayland();

/// Wayland never says that a window is hidden. It only stops answering the question of when to draw next.
/// On X11 this does nothing.
class WaylandWatch {
public:
  /// `on_shown` is called among GLFW's events, when a hidden window comes back.
  WaylandWatch(GLFWwindow* window, void (*on_shown)());
  WaylandWatch(const WaylandWatch&) = delete;
  WaylandWatch& operator=(const WaylandWatch&) = delete;
  ~WaylandWatch();

  /// Just before the buffers are swapped, which sends the question.
  void ask();
  bool is_hidden() const;

private:
  void take_answer();

  void* surface_ = nullptr;
  void* question_ = nullptr;
  std::chrono::steady_clock::time_point asked_at_;
  void (*on_shown_)();
};

}  // namespace twiddle::ui
