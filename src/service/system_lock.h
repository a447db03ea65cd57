#pragma once

#include <filesystem>
#include <optional>
#include <stdexcept>

#include "base/file_descriptor.h"

// Where the service is found, and what makes it the only one.
namespace twiddle {

std::filesystem::path system_socket_path();

/// Empty if there is no home.
std::filesystem::path system_settings_path();

/// Beside the socket. It is written when a service starts to listen, for clients to watch.
std::filesystem::path system_lock_path(const std::filesystem::path& socket_path);

class AlreadyRunning : public std::runtime_error {
public:
  AlreadyRunning()
      : std::runtime_error(
            "another Twiddle is already running on the computer's sound. Stop that one first.") {}
};

/// The right to the socket and to system.toml. The kernel frees it however the process ends.
class SystemLock {
public:
  /// Waits a few seconds for a holder that does not listen, such as a service that is ending. Throws
  /// AlreadyRunning, or another std::runtime_error.
  explicit SystemLock(const std::filesystem::path& socket_path);

  void announce_service() const;

private:
  FileDescriptor file_;
};

}  // namespace twiddle
