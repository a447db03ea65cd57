#include "base/local_socket.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <cerrno>

#include "base/small_file.h"

namespace twiddle {
namespace {

/// An address holds only 107 bytes, so a longer path is reached through its open folder.
class SocketAddress {
public:
  explicit SocketAddress(const std::filesystem::path& path) {
    std::string name = path;
    if (name.size() >= sizeof address_.sun_path) {
      folder_ = FileDescriptor(::open(path.parent_path().c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC));
      name = fmt::format("/proc/self/fd/{}/{}", folder_.get(), path.filename().string());
    }
    name.copy(address_.sun_path, sizeof address_.sun_path - 1);
  }

  const sockaddr* get() const { return reinterpret_cast<const sockaddr*>(&address_); }

private:
  FileDescriptor folder_;
  sockaddr_un address_{.sun_family = AF_UNIX};
};

FileDescriptor new_local_socket() {
  return FileDescriptor(::socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
}

ucred peer_of(int socket) {
  ucred peer{.pid = 0, .uid = static_cast<uid_t>(-1), .gid = 0};
  socklen_t size = sizeof peer;
  ::getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &peer, &size);
  return peer;
}

FileDescriptor if_own_user(FileDescriptor socket) {
  return socket && peer_of(socket.get()).uid == ::geteuid() ? std::move(socket) : FileDescriptor();
}

}  // namespace

FileDescriptor listen_at(const std::filesystem::path& path) {
  ::unlink(path.c_str());
  FileDescriptor listener = new_local_socket();
  const SocketAddress address(path);
  if (!listener || ::bind(listener.get(), address.get(), sizeof(sockaddr_un)) != 0 ||
      ::chmod(path.c_str(), S_IRUSR | S_IWUSR) != 0 || ::listen(listener.get(), SOMAXCONN) != 0)
    throw file_error("listen at", path, errno);
  return listener;
}

FileDescriptor accept_own_user(const FileDescriptor& listener) {
  return if_own_user(
      FileDescriptor(::accept4(listener.get(), nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC)));
}

FileDescriptor connect_to_own_user(const std::filesystem::path& path) {
  if (path.empty()) return FileDescriptor();
  FileDescriptor socket = new_local_socket();
  if (!socket || ::connect(socket.get(), SocketAddress(path).get(), sizeof(sockaddr_un)) != 0)
    return FileDescriptor();
  return if_own_user(std::move(socket));
}

pid_t peer_process_id(int socket) {
  return peer_of(socket).pid;
}

}  // namespace twiddle
