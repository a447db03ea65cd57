#pragma once

#include <atomic>
#include <cstdint>
#include <optional>

namespace twiddle {

/// How long to sleep at most, in seconds.
using Rest = std::optional<double>;
constexpr Rest kUntilWoken = std::nullopt;

/// Lets one thread sleep until any other has something for it. A ring is never lost; several may count as
/// one.
class Wakeup {
public:
  /// Wait-free, so also for the audio thread and for signal handlers.
  void ring() noexcept;

  /// For one thread. Returns whether it was rung; a signal can also end the sleep.
  bool sleep(Rest rest = kUntilWoken) noexcept;

private:
  enum class State : uint32_t { kQuiet, kRung, kSleeping };

  std::atomic<State> state_{State::kQuiet};
};

}  // namespace twiddle
