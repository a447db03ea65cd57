#include "cli/stop.h"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>

namespace twiddle::cli {
namespace {

/// Tidying up takes far less, unless something hangs; then the alarm ends the process.
constexpr unsigned kSecondsToTidyUp = 3;

std::atomic<bool> stop_signalled{false};
Wakeup wakeup_of_command;

void on_stop_signal(int /*number*/) {
  if (!stop_signalled.exchange(true)) ::alarm(kSecondsToTidyUp);
  wakeup_of_command.ring();
}

}  // namespace

void catch_stop_signals() {
  for (const int number : {SIGINT, SIGTERM}) std::signal(number, &on_stop_signal);
  if (std::signal(SIGHUP, &on_stop_signal) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);  // As nohup left it.
  std::signal(SIGXFSZ, SIG_IGN);  // A file size limit then shows as a failed write.
}

bool stop_requested() {
  return stop_signalled;
}

std::shared_ptr<Wakeup> command_wakeup() {
  return {std::shared_ptr<void>(), &wakeup_of_command};  // It is never destroyed, so it needs no owner.
}

void RunLimit::sleep(Rest rest) const {
  if (const Rest left = seconds_left()) rest = std::min(rest.value_or(*left), *left);
  if (!stop_requested()) wakeup_of_command.sleep(rest);
}

}  // namespace twiddle::cli
