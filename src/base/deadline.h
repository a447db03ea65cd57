#pragma once

#include <algorithm>
#include <chrono>

namespace twiddle {

class Deadline {
public:
  explicit Deadline(double seconds_from_now)
      : time_(Clock::now() +
              std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds_from_now))) {}

  bool has_passed() const { return Clock::now() >= time_; }

  /// As poll() takes them.
  int milliseconds_left() const {
    return std::max<int>(std::chrono::ceil<std::chrono::milliseconds>(time_ - Clock::now()).count(), 0);
  }

  bool operator<(const Deadline& other) const { return time_ < other.time_; }

private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point time_;
};

}  // namespace twiddle
