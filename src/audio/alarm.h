#pragma once

#include <algorithm>
#include <chrono>
#include <optional>

#include "base/wakeup.h"

namespace twiddle {

/// For a loop that looks at everything in each round: the earliest of the times that the round waits for.
class Alarm {
public:
  using Clock = std::chrono::steady_clock;
  using Time = Clock::time_point;

  void clear() { due_.reset(); }

  void set_after(Time start, Clock::duration pause) {
    due_ = std::min(start + pause, due_.value_or(Time::max()));
  }

  /// Returns whether the pause is over, and else sets the alarm for its end.
  bool wait_out(Time start, Clock::duration pause) {
    if (Clock::now() >= start + pause) return true;
    set_after(start, pause);
    return false;
  }

  bool is_due() const { return due_ && Clock::now() >= *due_; }

  Rest rest() const {
    if (!due_) return kUntilWoken;
    return std::max(std::chrono::duration<double>(*due_ - Clock::now()).count(), 0.0);
  }

private:
  std::optional<Time> due_;
};

}  // namespace twiddle
