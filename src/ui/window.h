#pragma once

#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "plot/picture.h"
#include "ui/frame_pacer.h"
#include "ui/keys.h"
#include "ui/wayland_watch.h"

struct GLFWwindow;

namespace twiddle::ui {

/// There is no display to open a window on.
class NoDisplay : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// GLFW, OpenGL and ImGui's back ends. One at a time.
class Window {
public:
  using Clock = FramePacer::Clock;

  /// From any thread, with or without a window: there is news, so a frame is due.
  static void wake() { FramePacer::wake(); }

  /// Throws NoDisplay.
  static void require_display();

  /// The size is at the desktop's scale, and is cut to fit. Throws NoDisplay, or std::runtime_error without
  /// OpenGL 3.3.
  Window(int width, int height);
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window();

  /// Not while it is minimised or on another workspace, as far as the desktop tells.
  bool is_shown() const;

  /// A scale of 0 follows the desktop.
  void begin_frame(int scale_percent);

  /// Draws the frame, unless it is the same as the last.
  void end_frame();

  /// Draws the frame in any case, and returns its pixels.
  Picture end_frame_as_picture();

  /// Whether the user has asked to close it since the last call.
  bool take_close_request();
  std::vector<std::filesystem::path> take_dropped_files();

  /// In the units of the constructor.
  std::pair<int, int> size() const;
  void set_title(const std::string& title);

  Keys keys;
  FramePacer pacer;

private:
  void listen_to_events();
  void start_imgui();
  float desktop_scale() const;
  float scale_that_fits(float wished) const;

  GLFWwindow* handle_ = nullptr;
  std::optional<WaylandWatch> wayland_;
  std::string title_;
  float scale_ = 0;
  bool must_redraw_ = true;
  std::vector<unsigned char> drawn_content_;
  std::vector<unsigned char> new_content_;
  std::vector<std::filesystem::path> dropped_files_;
};

}  // namespace twiddle::ui
