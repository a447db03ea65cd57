#pragma once

#include <filesystem>
#include <functional>
#include <optional>

#include "base/message_stream.h"
#include "service/protocol.h"

namespace twiddle {

/// The action of `twiddle system` that is the background process itself.
constexpr const char* kServeAction = "serve";

/// Starts the background process, which then awaits TurnOn. Returns once it or another one listens. Throws
/// std::runtime_error.
void launch_system_service();

/// A client's end of a connection. It never blocks.
class ServiceLink {
public:
  /// How long a service may take over an answer. Reading long impulse responses is its slowest work.
  static constexpr double kPatienceSeconds = 10;

  /// Nothing if no service runs.
  static std::optional<ServiceLink> open(const std::filesystem::path& socket_path);

  /// Starts one with `launch` if none runs. Throws std::runtime_error.
  static ServiceLink open_or_launch(const std::filesystem::path& socket_path,
                                    const std::function<void()>& launch);

  pollfd source() const { return stream_.source(); }
  bool has_ended() const { return stream_.has_ended(); }

  /// Such a service understands only TurnOff, and receive() gives nothing after its Hello.
  bool is_other_version() const { return is_other_version_; }
  std::string silence_problem() const;

  // Both throw std::runtime_error, for a message past the limit or for nonsense.
  void send(protocol::Request request) { stream_.send(encode(std::move(request))); }
  std::optional<protocol::Reply> receive();

private:
  explicit ServiceLink(FileDescriptor socket);

  MessageStream stream_;
  bool is_other_version_ = false;
};

}  // namespace twiddle
