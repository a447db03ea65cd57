#pragma once

#include <optional>

#include "base/message_stream.h"
#include "service/protocol.h"

namespace twiddle {

/// The service's end of a connection. Whatever the client does, this never blocks or throws, and holds a
/// bounded amount.
class ServedClient {
public:
  ServedClient(FileDescriptor socket, uint64_t id);

  uint64_t id() const { return id_; }
  pollfd source() const { return stream_.source(); }
  bool is_gone() const { return is_dropped_ || stream_.has_ended(); }

  /// Whether it has said Hello in our version. Another can only ask for TurnOff.
  bool is_greeted() const { return greeting_ == Greeting::kOurs; }

  /// The next request that has come, other than Hello.
  std::optional<protocol::Request> receive();

  void send(protocol::Reply reply);

  /// If it is news to this client, and once it has read all that came before.
  void tell(const SystemStatus& status);

  /// Sound that it is too slow for is left out.
  void pass_on(const protocol::Sound& sound);

  bool is_listening = false;
  std::optional<Preset> audition;

private:
  enum class Greeting { kAwaited, kOurs, kOther };

  std::optional<protocol::Request> admit(const std::string& message);

  MessageStream stream_;
  uint64_t id_;
  Greeting greeting_ = Greeting::kAwaited;
  bool is_dropped_ = false;
  uint64_t request_count_ = 0;
  std::optional<protocol::Status> told_;
  bool is_owed_status_ = false;
};

}  // namespace twiddle
