#pragma once

#include <chrono>
#include <memory>
#include <optional>

#include "base/wakeup.h"

namespace twiddle::cli {

/// From here on Ctrl-C, SIGTERM and SIGHUP only ask to stop, so that there is time to tidy up.
void catch_stop_signals();
bool stop_requested();

/// What a command sleeps on. A request to stop rings it.
std::shared_ptr<Wakeup> command_wakeup();

/// The end of a live run: after --duration, or when asked.
class RunLimit {
public:
  explicit RunLimit(std::optional<double> seconds) : seconds_(seconds) {}

  double elapsed_seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }
  void restart() { start_ = std::chrono::steady_clock::now(); }
  bool is_reached() const { return stop_requested() || (seconds_ && elapsed_seconds() >= *seconds_); }

  /// Sleeps until command_wakeup() rings or the limit is reached, and no longer than `rest`.
  void sleep(Rest rest = kUntilWoken) const;

  /// Nothing if there is no limit.
  Rest seconds_left() const { return seconds_ ? Rest(*seconds_ - elapsed_seconds()) : kUntilWoken; }

private:
  std::optional<double> seconds_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace twiddle::cli
