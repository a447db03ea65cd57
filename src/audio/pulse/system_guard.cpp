#include "audio/pulse/system_guard.h"

#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <cstdlib>
#include <future>
#include <thread>

#include "audio/pulse/virtual_output.h"

namespace twiddle {
namespace {

constexpr char kGuardIsReady = 'y';

/// A name in the kernel that goes with its holder, and so is never left stale.
FileDescriptor take_instance_lock() {
  const char* server = std::getenv("PULSE_SERVER");
  sockaddr_un address{.sun_family = AF_UNIX};
  fmt::format("twiddle-system-{}-{:x}", ::getuid(), std::hash<std::string>()(server != nullptr ? server : ""))
      .copy(address.sun_path + 1, 100);
  FileDescriptor lock(::socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0));
  for (int attempt = 0; attempt < 10; ++attempt) {  // The last guard may still be at work.
    if (::bind(lock.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0) return lock;
    std::this_thread::sleep_for(std::chrono::milliseconds(40));
  }
  return FileDescriptor();
}

/// Returns false if the server did not answer.
bool remove_virtual_output() {
  PulseConnection server;
  if (const PulseConnection::State state = server.state(); state != PulseConnection::State::kReady)
    return state == PulseConnection::State::kAbsent;
  try {
    pulse::remove_virtual_outputs(server);
    return true;
  } catch (const pulse::NoAnswer&) {
    return false;
  }
}

}  // namespace

int run_system_guard() {
  const FileDescriptor lock = take_instance_lock();
  if (!lock || ::write(STDOUT_FILENO, &kGuardIsReady, 1) != 1) return 1;
  outlive_parent();
  while (!remove_virtual_output()) std::this_thread::sleep_for(std::chrono::milliseconds(200));
  return 0;
}

SystemGuard::SystemGuard()
    : process_(ChildProcess::start({"/proc/self/exe", std::string(kSystemGuardArgument)})) {
  if (!process_)
    throw std::runtime_error(
        "cannot start the process that restores the computer's sound. Is /proc mounted?");
  std::byte answer{};
  if (process_->read({&answer, 1}) != 1) {
    throw std::runtime_error(
        "another Twiddle is already running on the computer's sound. Stop that one first.");
  }
}

SystemGuard::~SystemGuard() {
  std::packaged_task<void()> await_end([process = std::move(process_)] {
    process->close_output();
    process->finish();
  });
  const std::future<void> ended = await_end.get_future();
  std::thread(std::move(await_end)).detach();
  ended.wait_for(std::chrono::milliseconds(300));
}

}  // namespace twiddle
