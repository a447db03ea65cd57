#include "base/wakeup.h"

#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <ctime>

namespace twiddle {

void Wakeup::ring() noexcept {
  if (state_.exchange(State::kRung) == State::kSleeping)
    ::syscall(SYS_futex, &state_, FUTEX_WAKE_PRIVATE, 1, nullptr, nullptr, 0);
}

bool Wakeup::sleep(Rest rest) noexcept {
  if (State quiet = State::kQuiet; state_.compare_exchange_strong(quiet, State::kSleeping)) {
    const double seconds = std::clamp(rest.value_or(0), 0.0, 1e9);
    timespec limit{.tv_sec = static_cast<time_t>(seconds)};
    limit.tv_nsec = static_cast<long>((seconds - static_cast<double>(limit.tv_sec)) * 1e9);
    ::syscall(SYS_futex, &state_, FUTEX_WAIT_PRIVATE, static_cast<uint32_t>(State::kSleeping),
              rest ? &limit : nullptr, nullptr, 0);
  }
  return state_.exchange(State::kQuiet) == State::kRung;
}

}  // namespace twiddle
