#pragma once

#include <chrono>
#include <optional>

namespace twiddle::cli {

/// From here on Ctrl-C, SIGTERM and SIGHUP only ask to stop, so that there is time to tidy up.
void catch_stop_signals();
bool stop_requested();

/// The end of a live run: after --duration, or when asked.
class RunLimit {
public:
  explicit RunLimit(std::optional<double> seconds) : seconds_(seconds) {}

  double elapsed_seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }
  void restart() { start_ = std::chrono::steady_clock::now(); }
  bool is_reached() const { return stop_requested() || (seconds_ && elapsed_seconds() >= *seconds_); }

private:
  std::optional<double> seconds_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace twiddle::cli
