#pragma once

#include <functional>
#include <optional>

#include "base/deadline.h"
#include "service/service_link.h"
#include "service/system_settings.h"

namespace twiddle {

/// A command's way to the service: each call waits for its answer. They throw std::runtime_error for a
/// refusal, another version, or a service that ends or does not answer.
class SystemRemote {
public:
  explicit SystemRemote(ServiceLink link) : link_(std::move(link)) {}

  void ask(protocol::Request request);
  SystemSettings settings();

  /// The status once `condition` holds, or as it is after `seconds`.
  const SystemStatus& await(const std::function<bool(const SystemStatus&)>& condition, double seconds);

  /// Also for another version. Returns once the sound is back as it was.
  void turn_off();

private:
  /// Takes in one reply. Returns false if none came in time.
  bool listen(const Deadline& deadline);
  void await_answers();

  ServiceLink link_;
  uint64_t asked_count_ = 0;
  std::optional<protocol::Status> status_;
  std::string settings_text_;
};

}  // namespace twiddle
