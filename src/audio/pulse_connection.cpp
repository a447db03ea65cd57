#include "audio/pulse_connection.h"

namespace twiddle {
namespace {

constexpr std::chrono::milliseconds kServerPatience{600};
constexpr std::chrono::milliseconds kServerPollPeriod{20};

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
  dispatch({});
  while (pa_context_get_state(context()) != PA_CONTEXT_READY) {
    if (!PA_CONTEXT_IS_GOOD(pa_context_get_state(context()))) return State::kAbsent;
    if (std::chrono::steady_clock::now() > deadline) return State::kNotAnswering;
    dispatch(kServerPollPeriod);
  }
  return State::kReady;
}

bool PulseConnection::await(pa_operation* operation) {
  if (operation == nullptr) return false;
  const auto deadline = std::chrono::steady_clock::now() + kServerPatience;
  while (pa_operation_get_state(operation) == PA_OPERATION_RUNNING &&
         std::chrono::steady_clock::now() < deadline) {
    dispatch(kServerPollPeriod);
  }
  const bool done = pa_operation_get_state(operation) == PA_OPERATION_DONE;
  if (!done) pa_operation_cancel(operation);  // Or its callback would outlive the caller's variables.
  pa_operation_unref(operation);
  return done;
}

void PulseConnection::dispatch(std::chrono::milliseconds timeout) {
  const auto microseconds = static_cast<int>(std::chrono::microseconds(timeout).count());
  if (pa_mainloop_prepare(loop_.get(), microseconds) >= 0 && pa_mainloop_poll(loop_.get()) >= 0) {
    pa_mainloop_dispatch(loop_.get());
  }
}

}  // namespace twiddle
