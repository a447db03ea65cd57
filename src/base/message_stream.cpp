#include "base/message_stream.h"

#include <fmt/core.h>
#include <sys/socket.h>

#include <cerrno>
#include <cstring>
#include <stdexcept>

namespace twiddle {
namespace {

using MessageLength = uint32_t;

/// Memory grows with what has come, and not with what a length promises.
constexpr size_t kReceivedPieceBytes = size_t{64} << 10;

void require_message_fits(size_t size) {
  if (size > MessageStream::kMostMessageBytes)
    throw std::runtime_error(
        fmt::format("a message would pass {} MiB, the limit.", MessageStream::kMostMessageBytes >> 20));
}

}  // namespace

void MessageStream::send(std::string_view message) {
  require_message_fits(message.size());
  const auto length = static_cast<MessageLength>(message.size());
  outgoing_.append(reinterpret_cast<const char*>(&length), sizeof length).append(message);
  flush();
}

void MessageStream::flush() {
  if (outgoing_.empty()) return;
  const ssize_t count =
      ::send(socket_.get(), outgoing_.data(), outgoing_.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
  if (count < 0 && (errno == EAGAIN || errno == EINTR)) return;
  outgoing_.erase(0, count < 0 ? outgoing_.size() : count);
  if (outgoing_.empty()) outgoing_.shrink_to_fit();
}

std::optional<std::string> MessageStream::receive() {
  MessageLength length = 0;
  if (!read_up_to(sizeof length)) return std::nullopt;
  std::memcpy(&length, incoming_.data(), sizeof length);
  require_message_fits(length);
  if (!read_up_to(sizeof length + length)) return std::nullopt;
  incoming_.erase(0, sizeof length);
  return std::exchange(incoming_, {});
}

bool MessageStream::read_up_to(size_t size) {
  while (incoming_.size() < size && !has_ended_) {
    const size_t held = incoming_.size();
    incoming_.resize(std::min(size, held + kReceivedPieceBytes));
    const ssize_t count = ::recv(socket_.get(), &incoming_[held], incoming_.size() - held, MSG_DONTWAIT);
    const bool must_wait = count < 0 && (errno == EAGAIN || errno == EINTR);
    incoming_.resize(held + std::max<ssize_t>(count, 0));
    if (must_wait) break;
    has_ended_ = count <= 0;
  }
  return incoming_.size() >= size;
}

}  // namespace twiddle
