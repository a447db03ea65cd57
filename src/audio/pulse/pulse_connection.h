#pragma once

#include <pulse/pulseaudio.h>

#include <chrono>
#include <memory>
#include <string_view>

#include "base/wakeup.h"

namespace twiddle {

/// A connection to PulseAudio, or to PipeWire in its place, for one thread. Only sleep() waits long, so a
/// frozen server cannot hold that thread.
class PulseConnection {
public:
  enum class State { kReady, kNotAnswering, kAbsent };

  PulseConnection();

  /// Waits a moment for a connection that is still being made.
  State state();

  bool is_ready() const;
  bool is_connecting() const;

  pa_context* context() const { return context_.get(); }

  /// Runs callbacks until the operation is done, and releases it. False if it failed or took too long.
  bool await(pa_operation* operation);

  /// Sleeps until the server speaks or `descriptor` is readable, and runs the callbacks that are due.
  /// False if the time ran out first.
  bool sleep(int descriptor, Rest rest);

  /// Calls `visit` on each entry of a list such as pa_context_get_sink_info_list gives.
  template <class Info, class Visit>
  bool for_each(pa_operation* (*request)(pa_context*, void (*)(pa_context*, const Info*, int, void*), void*),
                Visit visit) {
    return await(request(
        context(),
        [](pa_context*, const Info* info, int /*is_last*/, void* visitor) {
          if (info != nullptr) (*static_cast<Visit*>(visitor))(*info);
        },
        &visit));
  }

  template <class Visit>
  bool with_server_info(Visit visit) {
    return await(pa_context_get_server_info(
        context(),
        [](pa_context*, const pa_server_info* info, void* visitor) {
          if (info != nullptr) (*static_cast<Visit*>(visitor))(*info);
        },
        &visit));
  }

private:
  bool dispatch(Rest rest);

  std::unique_ptr<pa_mainloop, void (*)(pa_mainloop*)> loop_;
  std::unique_ptr<pa_context, void (*)(pa_context*)> context_;
};

/// Whether it is PipeWire that answers in PulseAudio's place.
inline bool is_pipewire(const pa_server_info& info) {
  return info.server_name != nullptr &&
         std::string_view(info.server_name).find("PipeWire") != std::string_view::npos;
}

/// Lets go of an operation whose end nobody waits for.
inline void let_run(pa_operation* operation) {
  if (operation != nullptr) pa_operation_unref(operation);
}

}  // namespace twiddle
