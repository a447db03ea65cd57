#pragma once

#include <memory>
#include <string_view>

#include "base/child_process.h"

// A process that is killed cannot tidy up, so a second one waits for this one's end, however that comes,
// and then removes the virtual output. While it lives it also holds the lock against a second instance.
namespace twiddle {

/// The only argument with which the program starts itself as that guard.
constexpr std::string_view kSystemGuardArgument = "--guard-system-sound";

/// All of the guard's life. Returns its exit code.
int run_system_guard();

class SystemGuard {
public:
  /// Throws std::runtime_error if another instance has the computer's sound.
  SystemGuard();
  SystemGuard(const SystemGuard&) = delete;
  SystemGuard& operator=(const SystemGuard&) = delete;

  /// Lets the guard do its work, and waits a moment for that.
  ~SystemGuard();

private:
  std::unique_ptr<ChildProcess> process_;
};

}  // namespace twiddle
