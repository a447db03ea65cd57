#pragma once

#include <mutex>
#include <string>

#include "audio/device_backend.h"
#include "audio/pulse/server_watch.h"
#include "audio/pulse/system_guard.h"

namespace twiddle {

/// Adds a virtual output to the sound server and moves other programs' sound there, for as long as it lives.
///
/// The real output stays the default. So the volume keys and the desktop's choice of output work as ever,
/// and removing the virtual output is all that it takes to put things back.
class SystemRouter final : public SystemSound {
public:
  /// Throws std::runtime_error if another instance runs.
  SystemRouter(std::string wanted_output, Listener listener);

  void choose_output(const std::string& wanted) override;
  std::string problem() const override;

private:
  Rest attend(PulseConnection* server);

  /// Each returns whether all was as it should be.
  bool route(PulseConnection& server);
  bool move_streams(PulseConnection& server, const std::string& default_id) const;

  std::string wanted_output() const;
  void set_problem(const std::string& problem);

  const Listener listener_;
  SystemGuard guard_;
  std::string output_id_;
  std::string default_id_;    ///< The last default that was a real output.
  mutable std::mutex mutex_;  ///< Guards the next two.
  std::string wanted_output_;
  std::string problem_;
  ServerWatch watch_;
};

}  // namespace twiddle
