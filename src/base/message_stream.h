#pragma once

#include <poll.h>

#include <optional>
#include <string>
#include <string_view>

#include "base/file_descriptor.h"

namespace twiddle {

/// Whole messages over a stream socket, each after its length in four bytes. It never blocks.
class MessageStream {
public:
  static constexpr size_t kMostMessageBytes = size_t{16} << 20;

  explicit MessageStream(FileDescriptor socket) : socket_(std::move(socket)) {}

  /// Keeps what the socket does not take at once, for flush(). What a peer that has gone would not read is
  /// dropped. Throws std::runtime_error for a message past the limit.
  void send(std::string_view message);
  void flush();
  size_t unsent_bytes() const { return outgoing_.size(); }

  /// The next message, if all of it has come. It reads no further, so a peer that floods has to wait. Throws
  /// std::runtime_error for a length past the limit.
  std::optional<std::string> receive();

  /// Whether the peer has gone, and receive() has given all that it sent.
  bool has_ended() const { return has_ended_; }

  /// What to wait for.
  pollfd source() const {
    return {socket_.get(), static_cast<short>(outgoing_.empty() ? POLLIN : POLLIN | POLLOUT), 0};
  }

private:
  bool read_up_to(size_t size);

  FileDescriptor socket_;
  std::string incoming_;
  std::string outgoing_;
  bool has_ended_ = false;
};

}  // namespace twiddle
