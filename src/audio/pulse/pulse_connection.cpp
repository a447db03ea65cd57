#include "audio/pulse/pulse_connection.h"

#include <algorithm>

namespace twiddle {
namespace {

constexpr std::chrono::milliseconds kServerPatience{600};

double seconds_until(std::chrono::steady_clock::time_point deadline) {
  return std::max(std::chrono::duration<double>(deadline - std::chrono::steady_clock::now()).count(), 0.0);
}

void disconnect(pa_context* context) {
  pa_context_disconnect(context);
  pa_context_unref(context);
}

}  // namespace

PulseConnection::PulseConnection()
    : loop_(pa_mainloop_new(), &pa_mainloop_free),
      context_(pa_context_new(pa_mainloop_get_api(loop_.get()), "Twiddle"), &disconnect) {
  if (context_) pa_context_connect(context(), nullptr, PA_CONTEXT_NOAUTOSPAWN, nullptr);
}

PulseConnection::State PulseConnection::state() {
  if (!context_) return State::kAbsent;
  const auto deadline = std::chrono::steady_clock::now() + kServerPatience;
  dispatch(0);
  while (is_connecting() && seconds_until(deadline) > 0) dispatch(seconds_until(deadline));
  return is_ready() ? State::kReady : is_connecting() ? State::kNotAnswering : State::kAbsent;
}

bool PulseConnection::is_ready() const {
  return context_ && pa_context_get_state(context()) == PA_CONTEXT_READY;
}

bool PulseConnection::is_connecting() const {
  return context_ && PA_CONTEXT_IS_GOOD(pa_context_get_state(context())) && !is_ready();
}

bool PulseConnection::await(pa_operation* operation) {
  if (operation == nullptr) return false;
  const auto deadline = std::chrono::steady_clock::now() + kServerPatience;
  while (pa_operation_get_state(operation) == PA_OPERATION_RUNNING && seconds_until(deadline) > 0)
    dispatch(seconds_until(deadline));
  const bool done = pa_operation_get_state(operation) == PA_OPERATION_DONE;
  if (!done) pa_operation_cancel(operation);  // Or its callback would outlive the caller's variables.
  pa_operation_unref(operation);
  return done;
}

bool PulseConnection::sleep(int descriptor, Rest rest) {
  pa_mainloop_api* api = pa_mainloop_get_api(loop_.get());
  pa_io_event* event = api->io_new(
      api, descriptor, PA_IO_EVENT_INPUT,
      [](pa_mainloop_api*, pa_io_event*, int, pa_io_event_flags_t, void*) {}, nullptr);
  const bool was_woken = dispatch(rest);
  api->io_free(event);
  return was_woken;
}

bool PulseConnection::dispatch(Rest rest) {
  const int microseconds = rest ? static_cast<int>(1e6 * *rest) : -1;
  return pa_mainloop_prepare(loop_.get(), microseconds) >= 0 && pa_mainloop_poll(loop_.get()) >= 0 &&
         pa_mainloop_dispatch(loop_.get()) > 0;
}

}  // namespace twiddle
