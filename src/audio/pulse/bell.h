#pragma once

#include <sys/eventfd.h>

#include "base/file_descriptor.h"

namespace twiddle::pulse {

/// Ends a PulseConnection::sleep() from any thread, without waiting.
class Bell {
public:
  void ring() const noexcept { ::eventfd_write(descriptor_.get(), 1); }

  /// Returns whether it has rung since the last time.
  bool take() const noexcept {
    eventfd_t count = 0;
    return ::eventfd_read(descriptor_.get(), &count) == 0;
  }

  int descriptor() const { return descriptor_.get(); }

private:
  FileDescriptor descriptor_{::eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
};

}  // namespace twiddle::pulse
