#pragma once

#include <poll.h>
#include <sys/eventfd.h>

#include <cerrno>
#include <optional>
#include <system_error>
#include <vector>

#include "base/deadline.h"
#include "base/file_descriptor.h"

namespace twiddle {

/// Like a Wakeup, for a thread that also waits for descriptors. Not for the audio thread.
class PollBell {
public:
  PollBell() {
    if (!event_) throw std::system_error(errno, std::generic_category(), "cannot make an event");
  }

  void ring() const { ::eventfd_write(event_.get(), 1); }

  /// For one thread. A signal can also end the sleep.
  void sleep(std::vector<pollfd> sources, const std::optional<Deadline>& deadline) const {
    sources.push_back({event_.get(), POLLIN, 0});
    ::poll(sources.data(), sources.size(), deadline ? deadline->milliseconds_left() : -1);
    eventfd_t rings = 0;
    ::eventfd_read(event_.get(), &rings);
  }

private:
  FileDescriptor event_{::eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)};
};

}  // namespace twiddle
