#include "audio/pipewire/connection.h"

#include <cerrno>
#include <cmath>
#include <mutex>
#include <stdexcept>

namespace twiddle::pipewire {
namespace {

pw_loop* new_loop() {
  static std::once_flag once;
  std::call_once(once, [] { pw_init(nullptr, nullptr); });
  return pw_loop_new(nullptr);
}

/// These settings get the audio thread its priority, from the limits or through rtkit.
pw_properties* realtime_settings() {
#if PW_CHECK_VERSION(1, 3, 81)
  return nullptr;  // The usual ones do.
#else
  return pw_properties_new_string(PW_KEY_CONFIG_NAME " = client-rt.conf");
#endif
}

}  // namespace

Connection::Connection()
    : loop_(new_loop(), &pw_loop_destroy),
      context_(loop_ ? pw_context_new(loop_.get(), realtime_settings(), 0) : nullptr, &pw_context_destroy),
      core_(context_ ? pw_context_connect(context_.get(), nullptr, 0) : nullptr, &pw_core_disconnect) {
  if (!core_) throw std::runtime_error("PipeWire does not run");
  static const pw_core_events kEvents{
      .version = PW_VERSION_CORE_EVENTS,
      .done =
          [](void* self, uint32_t id, int number) {
            if (id == PW_ID_CORE) static_cast<Connection*>(self)->answered_ = number;
          },
      .error =
          [](void* self, uint32_t id, int, int result, const char*) {
            if (id == PW_ID_CORE && (result == -EPIPE || result == -ECONNRESET))
              static_cast<Connection*>(self)->is_lost_ = true;
          }};
  pw_proxy_add_object_listener(reinterpret_cast<pw_proxy*>(core()), &hook_, &kEvents, this);
  bell_ = pw_loop_add_event(
      loop_.get(), [](void*, uint64_t) {}, nullptr);
  if (bell_ == nullptr) throw std::runtime_error("there are too many open files");
  pw_loop_enter(loop_.get());
}

Connection::~Connection() {
  spa_hook_remove(&hook_);
  core_.reset();
  context_.reset();
  pw_loop_leave(loop_.get());
  pw_loop_destroy_source(loop_.get(), bell_);
}

void Connection::dispatch(double seconds) {
  pw_loop_iterate(loop_.get(), seconds < 0 ? -1 : static_cast<int>(std::ceil(1000 * seconds)));
}

bool Connection::catch_up(double seconds) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
  const int asked = pw_core_sync(core(), PW_ID_CORE, answered_);
  while (answered_ != asked && !is_lost_) {
    const double left = std::chrono::duration<double>(deadline - std::chrono::steady_clock::now()).count();
    if (left <= 0) break;
    dispatch(left);
  }
  return answered_ == asked;
}

}  // namespace twiddle::pipewire
