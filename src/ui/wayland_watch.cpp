#include "ui/wayland_watch.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <dlfcn.h>

#include <cstdint>
#include <utility>

namespace twiddle::ui {
namespace {

/// Far longer than a busy compositor takes.
constexpr std::chrono::milliseconds kHiddenAfter{300};
constexpr uint32_t kSurfaceFrameRequest = 3;  ///< wl_surface.frame

/// Looked up and not linked, since Debian has GLFWs that cannot speak Wayland.
template <class Symbol>
Symbol* glfw_symbol(const char* name) {
  return reinterpret_cast<Symbol*>(dlsym(RTLD_DEFAULT, name));
}

/// From the libwayland-client that GLFW has loaded.
template <class Symbol>
Symbol* wayland_symbol(const char* name) {
  static void* const library = dlopen("libwayland-client.so.0", RTLD_LAZY | RTLD_NOLOAD);
  return library == nullptr ? nullptr : reinterpret_cast<Symbol*>(dlsym(library, name));
}

void destroy_proxy(void* proxy) {
  if (proxy != nullptr) wayland_symbol<void(void*)>("wl_proxy_destroy")(proxy);
}

}  // namespace

bool is_on_wayland() {
  const auto display = glfw_symbol<void*()>("glfwGetWaylandDisplay");
  return display != nullptr && display() != nullptr;
}

WaylandWatch::WaylandWatch(GLFWwindow* window, void (*on_shown)()) : on_shown_(on_shown) {
  if (is_on_wayland() && wayland_symbol<void>("wl_callback_interface") != nullptr)
    surface_ = glfw_symbol<void*(GLFWwindow*)>("glfwGetWaylandWindow")(window);
}

WaylandWatch::~WaylandWatch() {
  destroy_proxy(question_);
}

void WaylandWatch::ask() {
  if (surface_ == nullptr || question_ != nullptr) return;
  static constexpr struct {
    void (*done)(void* watch, void* question, uint32_t milliseconds);
  } kListener{[](void* watch, void*, uint32_t) { static_cast<WaylandWatch*>(watch)->take_answer(); }};
  question_ = wayland_symbol<void*(void*, uint32_t, const void*, ...)>("wl_proxy_marshal_constructor")(
      surface_, kSurfaceFrameRequest, wayland_symbol<void>("wl_callback_interface"), nullptr);
  if (question_ != nullptr)
    wayland_symbol<int(void*, const void*, void*)>("wl_proxy_add_listener")(question_, &kListener, this);
  asked_at_ = std::chrono::steady_clock::now();
}

bool WaylandWatch::is_hidden() const {
  return question_ != nullptr && std::chrono::steady_clock::now() - asked_at_ > kHiddenAfter;
}

void WaylandWatch::take_answer() {
  if (is_hidden()) on_shown_();
  destroy_proxy(std::exchange(question_, nullptr));
}

}  // namespace twiddle::ui
