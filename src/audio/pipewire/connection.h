#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <memory>

#include "audio/pipewire/library.h"

namespace twiddle::pipewire {

/// A connection to PipeWire, and the loop that serves it on the thread that made it.
class Connection {
public:
  /// Throws std::runtime_error if no server is there.
  Connection();
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection();

  pw_core* core() const { return core_.get(); }
  bool is_lost() const { return is_lost_; }

  /// Sleeps until there is news or a ring, at most `seconds` if that is not negative, and handles it.
  void dispatch(double seconds);

  /// Waits until the server has handled all that was sent. Returns false if that takes longer than `seconds`.
  bool catch_up(double seconds);

  /// Any thread, wait-free.
  void ring() noexcept { pw_loop_signal_event(loop_.get(), bell_); }

private:
  std::unique_ptr<pw_loop, void (*)(pw_loop*)> loop_;
  std::unique_ptr<pw_context, void (*)(pw_context*)> context_;
  std::unique_ptr<pw_core, int (*)(pw_core*)> core_;
  spa_source* bell_ = nullptr;
  spa_hook hook_{};
  int answered_ = 0;
  bool is_lost_ = false;
};

}  // namespace twiddle::pipewire
