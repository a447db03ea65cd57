#include "audio/pipewire/claim_guard.h"

#include "audio/pipewire/connection.h"
#include "audio/pipewire/registry.h"
#include "audio/system_insert.h"

namespace twiddle::pipewire {

std::unique_ptr<ChildProcess> start_claim_guard() {
  try {
    return ChildProcess::start({"/proc/self/exe", std::string(kClaimGuardArgument)});
  } catch (const std::runtime_error&) {
    return nullptr;
  }
}

int run_claim_guard() {
  constexpr double kAnswerSeconds = 3;
  outlive_parent();
  try {
    Connection connection;
    Registry registry(connection.core(), [] {});
    // One round for the objects, and one for the metadata.
    for (int round = 0; round < 2; ++round) connection.catch_up(kAnswerSeconds);
    for (const auto& [stream, target] : std::map(registry.graph().targets)) {
      if (target.in_force().claim != kVirtualOutputId) registry.release(stream);
    }
    return connection.catch_up(kAnswerSeconds) ? 0 : 1;
  } catch (const std::runtime_error&) {
    return 0;  // The claims have gone with the server.
  }
}

}  // namespace twiddle::pipewire
