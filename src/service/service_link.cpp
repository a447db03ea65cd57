#include "service/service_link.h"

#include <fmt/core.h>

#include "base/detached_process.h"
#include "base/local_socket.h"
#include "service/system_lock.h"

namespace twiddle {

void launch_system_service() {
  start_detached({"system", kServeAction}, ServiceLink::kPatienceSeconds);
}

ServiceLink::ServiceLink(FileDescriptor socket) : stream_(std::move(socket)) {
  send(protocol::Hello{});
}

std::optional<ServiceLink> ServiceLink::open(const std::filesystem::path& socket_path) {
  FileDescriptor socket = connect_to_own_user(socket_path);
  if (!socket) return std::nullopt;
  return ServiceLink(std::move(socket));
}

ServiceLink ServiceLink::open_or_launch(const std::filesystem::path& socket_path,
                                        const std::function<void()>& launch) {
  if (std::optional<ServiceLink> link = open(socket_path)) return std::move(*link);
  launch();
  if (std::optional<ServiceLink> link = open(socket_path)) return std::move(*link);
  throw std::runtime_error(fmt::format("another Twiddle holds {}, but does not answer. End that process.",
                                       system_lock_path(socket_path).string()));
}

std::string ServiceLink::silence_problem() const {
  return fmt::format("the background equalizer does not answer. It is process {}.",
                     peer_process_id(source().fd));
}

std::optional<protocol::Reply> ServiceLink::receive() {
  stream_.flush();
  const std::optional<std::string> message = stream_.receive();
  if (!message || is_other_version_) return std::nullopt;
  protocol::Reply reply = protocol::decode_reply(*message);
  if (const auto* hello = std::get_if<protocol::Hello>(&reply))
    is_other_version_ = hello->version != protocol::kVersion;
  return reply;
}

}  // namespace twiddle
