#include "ui/window.h"

#include <epoxy/gl.h>
// GLFW must come after the OpenGL loader.
#include <GLFW/glfw3.h>
#include <backends/imgui_impl_glfw.h>
#include <backends/imgui_impl_opengl3.h>

#include <array>
#include <utility>

#include "plot/characters.h"
#include "ui/fonts.h"
#include "ui/frame_wishes.h"
#include "ui/stand_ins.h"
#include "ui/theme.h"
#include "ui/typeset_cache.h"

namespace twiddle::ui {
namespace {

// What the layout needs at 100%.
constexpr int kLeastWidth = 800;
constexpr int kLeastHeight = 500;

constexpr int kRoomWithNoMonitor = 4096;
constexpr float kLeastScale = 0.5F;
constexpr float kMostScale = 4;

/// For a window that a tiling desktop makes smaller than the least size.
constexpr float kLeastLegibleScale = 0.75F;

/// Two frames with the same bytes look the same.
void copy_content(const ImDrawData& data, std::vector<unsigned char>& bytes) {
  const auto append = [&](const void* first, size_t size) {
    bytes.insert(bytes.end(), static_cast<const unsigned char*>(first),
                 static_cast<const unsigned char*>(first) + size);
  };
  bytes.clear();
  for (int i = 0; i < data.CmdListsCount; ++i) {
    const ImDrawList& list = *data.CmdLists[i];
    append(list.VtxBuffer.Data, list.VtxBuffer.size_in_bytes());
    for (const ImDrawCmd& command : list.CmdBuffer) {
      const std::array texture{command.GetTexID()};
      append(texture.data(), sizeof(texture));
    }
  }
}

void connect_clipboard() {
  const auto paste = [](auto*) {
    static std::string pasted;
    const char* text = glfwGetClipboardString(nullptr);
    pasted = with_stand_ins(text == nullptr ? "" : text);
    return pasted.c_str();
  };
  const auto copy = [](auto*, const char* text) {
    glfwSetClipboardString(nullptr, without_stand_ins(text).c_str());
  };
#if IMGUI_VERSION_NUM < 19110
  ImGui::GetIO().GetClipboardTextFn = paste;
  ImGui::GetIO().SetClipboardTextFn = copy;
#else
  ImGui::GetPlatformIO().Platform_GetClipboardTextFn = paste;
  ImGui::GetPlatformIO().Platform_SetClipboardTextFn = copy;
#endif
}

Window& owner(GLFWwindow* handle) {
  return *static_cast<Window*>(glfwGetWindowUserPointer(handle));
}

bool renders_in_software() {
  const std::string_view renderer = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
  return renderer.find("llvmpipe") != std::string_view::npos ||
         renderer.find("softpipe") != std::string_view::npos;
}

float pixel_density(GLFWwindow* handle) {
  int points = 0;
  int pixels = 0;
  glfwGetWindowSize(handle, &points, nullptr);
  glfwGetFramebufferSize(handle, &pixels, nullptr);
  return points > 0 && pixels > 0 ? static_cast<float>(pixels) / points : 1;
}

/// The main monitor, in the units of a window's size.
struct MonitorRoom {
  int width = kRoomWithNoMonitor;
  int height = kRoomWithNoMonitor;
  float scale = 1;             ///< What we must apply, as on X11.
  float pixels_per_point = 1;  ///< What the desktop applies, as on Wayland.

  int fit(int length, int least, int room) const {
    return std::min(std::max<int>(length * scale, least), room);
  }
};

MonitorRoom monitor_room() {
  MonitorRoom room;
  GLFWmonitor* monitor = glfwGetPrimaryMonitor();
  if (monitor == nullptr) return room;
  float content_scale = 1;
  glfwGetMonitorContentScale(monitor, &content_scale, nullptr);
  (is_on_wayland() ? room.pixels_per_point : room.scale) = std::clamp(content_scale, kLeastScale, kMostScale);
  int width_pixels = 0;
  int height_pixels = 0;
  glfwGetMonitorWorkarea(monitor, nullptr, nullptr, &width_pixels, &height_pixels);
  if (width_pixels > 0) room.width = width_pixels / room.pixels_per_point;
  if (height_pixels > 0) room.height = height_pixels / room.pixels_per_point;
  return room;
}

}  // namespace

void Window::require_display() {
  if (glfwInit() == GLFW_FALSE) throw NoDisplay("there is no display");
}

Window::Window(int width, int height) {
  require_display();
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
  glfwWindowHintString(GLFW_X11_CLASS_NAME, "twiddle");
  glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "twiddle");
#ifdef GLFW_WAYLAND_APP_ID
  glfwWindowHintString(GLFW_WAYLAND_APP_ID, "twiddle");
#endif
  // At its final size, since on Wayland the first frame keeps the size that the window was made with.
  const MonitorRoom room = monitor_room();
  handle_ = glfwCreateWindow(room.fit(width, kLeastWidth, room.width),
                             room.fit(height, kLeastHeight, room.height), "Twiddle", nullptr, nullptr);
  if (handle_ == nullptr) {
    glfwTerminate();
    throw std::runtime_error(
        "this display has no OpenGL 3.3. Install a driver (apt install libgl1-mesa-dri), start with "
        "LIBGL_ALWAYS_SOFTWARE=1, or use the terminal: twiddle spectrum");
  }
  // In pixels, so that the window fits a small screen at any scale.
  glfwSetWindowSizeLimits(handle_, kLeastWidth / room.pixels_per_point, kLeastHeight / room.pixels_per_point,
                          GLFW_DONT_CARE, GLFW_DONT_CARE);
  glfwShowWindow(handle_);
  glfwMakeContextCurrent(handle_);
  // We keep the pace ourselves: waiting for the screen blocks while the window is hidden.
  glfwSwapInterval(0);
  if (renders_in_software()) pacer.spare_the_processor();

  listen_to_events();  // First, so that ImGui passes events on to these.
  start_imgui();
  wayland_.emplace(handle_, wake);
}

void Window::start_imgui() {
  ImGui::CreateContext();
  ImGuiIO& io = ImGui::GetIO();
  io.IniFilename = nullptr;
  io.ConfigDragClickToInputText = true;
  io.ConfigInputTextCursorBlink = false;  // A still window draws nothing.
  ImGui_ImplGlfw_InitForOpenGL(handle_, true);
  ImGui_ImplOpenGL3_Init("#version 330 core");
  connect_clipboard();
  // These two stand in place of ImGui's.
  glfwSetKeyCallback(handle_, [](GLFWwindow* handle, int key, int scancode, int action, int modifiers) {
    owner(handle).pacer.hurry();
    if (action == GLFW_PRESS) owner(handle).keys.on_key(key, scancode, modifiers);
    // Since 1.87, ImGui spends a frame on each key between two characters, so typing would lag in a slow
    // window.
    const bool is_only_text = ImGui::GetIO().WantTextInput && action != GLFW_RELEASE &&
                              key >= GLFW_KEY_SPACE && key <= GLFW_KEY_WORLD_2 &&
                              (modifiers & GLFW_MOD_CONTROL) == 0;
    if (!is_only_text) ImGui_ImplGlfw_KeyCallback(handle, key, scancode, action, modifiers);
  });
  glfwSetCharCallback(handle_, [](GLFWwindow* handle, unsigned code) {
    owner(handle).pacer.note_activity();  // An input method sends characters without keys.
    owner(handle).keys.on_character(code);
    ImGui::GetIO().AddInputCharacter(stand_in_for(code));
  });
}

Window::~Window() {
  wayland_.reset();
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
  glfwDestroyWindow(handle_);
  glfwTerminate();
}

void Window::listen_to_events() {
  glfwSetWindowUserPointer(handle_, this);
  glfwSetCursorPosCallback(handle_,
                           [](GLFWwindow* handle, double, double) { owner(handle).pacer.note_activity(); });
  glfwSetScrollCallback(handle_,
                        [](GLFWwindow* handle, double, double) { owner(handle).pacer.note_activity(); });
  glfwSetMouseButtonCallback(handle_, [](GLFWwindow* handle, int, int, int) {
    owner(handle).pacer.hurry();  // A frame for each press and release, or a quick double click is lost.
  });
  glfwSetWindowRefreshCallback(handle_, [](GLFWwindow* handle) {
    owner(handle).must_redraw_ = true;
    owner(handle).pacer.note_activity();
  });
  glfwSetDropCallback(handle_, [](GLFWwindow* handle, int count, const char** paths) {
    owner(handle).dropped_files_.assign(paths, paths + count);
    wake();
  });
  glfwSetWindowCloseCallback(handle_, [](GLFWwindow*) { wake(); });
  glfwSetWindowSizeCallback(handle_, [](GLFWwindow*, int, int) { wake(); });
  glfwSetWindowContentScaleCallback(handle_, [](GLFWwindow*, float, float) { wake(); });
  glfwSetWindowIconifyCallback(handle_, [](GLFWwindow*, int) { wake(); });
  glfwSetWindowFocusCallback(handle_, [](GLFWwindow*, int) { wake(); });
  glfwSetCursorEnterCallback(handle_, [](GLFWwindow*, int) { wake(); });
}

float Window::desktop_scale() const {
  float content_scale = 1;
  glfwGetWindowContentScale(handle_, &content_scale, nullptr);
  // Wayland has scaled already.
  return std::clamp(content_scale / pixel_density(handle_), kLeastScale, kMostScale);
}

bool Window::is_shown() const {
  const auto [width, height] = size();
  return width > 0 && height > 0 && glfwGetWindowAttrib(handle_, GLFW_ICONIFIED) == GLFW_FALSE &&
         glfwGetWindowAttrib(handle_, GLFW_VISIBLE) == GLFW_TRUE && !wayland_->is_hidden();
}

float Window::scale_that_fits(float wished) const {
  constexpr float kStep = 0.125F;  // Each new scale costs new fonts.
  int width = 0;
  int height = 0;
  glfwGetWindowSize(handle_, &width, &height);
  const float room =
      std::min(static_cast<float>(width) / kLeastWidth, static_cast<float>(height) / kLeastHeight);
  const float least_legible = kLeastLegibleScale / pixel_density(handle_);
  return std::min(std::max(wished, kLeastScale), std::max(kStep * std::floor(room / kStep), least_legible));
}

void Window::begin_frame(int scale_percent) {
  const float scale = scale_that_fits(scale_percent > 0 ? scale_percent / 100.0F : desktop_scale());
  const bool is_first_frame = scale_ == 0;
  if (std::exchange(scale_, scale) != scale) apply_theme(scale);
  if (update_fonts(scale, pixel_density(handle_)) && !is_first_frame) {
    ImGui_ImplOpenGL3_DestroyFontsTexture();
    ImGui_ImplOpenGL3_CreateFontsTexture();
    must_redraw_ = true;
  }
  forget_unused_labels();
  ImGui_ImplOpenGL3_NewFrame();
  ImGui::GetIO().Fonts->ClearTexData();
  ImGui_ImplGlfw_NewFrame();
  keys.hand_to_imgui();
  ImGui::NewFrame();
}

void Window::end_frame() {
  ImGui::Render();
  const FrameWishes wishes = take_frame_wishes();
  if (const std::optional<double> seconds = wishes.next_in_seconds)
    pacer.ask_for_frame_by(Clock::now() +
                           std::chrono::ceil<Clock::duration>(std::chrono::duration<double>(*seconds)));
  copy_content(*ImGui::GetDrawData(), new_content_);
  if (!std::exchange(must_redraw_, false) && !wishes.must_redraw && new_content_ == drawn_content_) return;
  std::swap(drawn_content_, new_content_);
  pacer.note_activity();
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  wayland_->ask();
  glfwSwapBuffers(handle_);
}

Picture Window::end_frame_as_picture() {
  ImGui::Render();
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  Picture picture;
  glfwGetFramebufferSize(handle_, &picture.width, &picture.height);
  picture.pixels.resize(static_cast<size_t>(picture.width) * picture.height);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  for (int y = 0; y < picture.height; ++y) {
    glReadPixels(0, picture.height - 1 - y, picture.width, 1, GL_RGB, GL_UNSIGNED_BYTE,
                 &picture.pixels[static_cast<size_t>(y) * picture.width]);
  }
  must_redraw_ = true;
  wake();
  return picture;
}

bool Window::take_close_request() {
  const bool requested = glfwWindowShouldClose(handle_) == GLFW_TRUE;
  glfwSetWindowShouldClose(handle_, GLFW_FALSE);
  if (requested && glfwGetWindowAttrib(handle_, GLFW_ICONIFIED) == GLFW_TRUE) glfwRestoreWindow(handle_);
  return requested;
}

std::vector<std::filesystem::path> Window::take_dropped_files() {
  return std::exchange(dropped_files_, {});
}

std::pair<int, int> Window::size() const {
  int width = 0;
  int height = 0;
  glfwGetWindowSize(handle_, &width, &height);
  return {std::lround(width / desktop_scale()), std::lround(height / desktop_scale())};
}

void Window::set_title(const std::string& title) {
  if (std::exchange(title_, title) != title) glfwSetWindowTitle(handle_, as_valid_utf8(title).c_str());
}

}  // namespace twiddle::ui
