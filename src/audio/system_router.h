#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <string>
#include <thread>

#include "audio/device.h"
#include "audio/system_guard.h"

namespace twiddle {

class PulseConnection;

/// Adds a virtual output to the sound server and moves other programs' sound there, for as long as it lives.
///
/// The real output stays the default. So the volume keys and the desktop's choice of output work as ever,
/// and removing the virtual output is all that it takes to put things back.
class SystemRouter {
public:
  /// Is told, on the router's thread, the id of the output to play on, whenever that changes.
  using OnOutput = std::function<void(const std::string&)>;

  /// `wanted_output` is for find_device(). Throws std::runtime_error if another instance runs.
  SystemRouter(std::string wanted_output, OnOutput on_output);
  ~SystemRouter();

  /// Why the sound cannot be routed now, or nothing.
  std::string problem() const;

private:
  void run();
  void serve(PulseConnection& server);
  void route(PulseConnection& server);
  void move_streams(PulseConnection& server, const std::string& default_id) const;
  void set_problem(std::string problem);

  const std::string wanted_output_;
  const OnOutput on_output_;
  SystemGuard guard_;
  std::string output_id_;
  std::string default_id_;  ///< The last default that was a real output.
  mutable std::mutex mutex_;
  std::string problem_;
  std::atomic<bool> stopping_{false};
  std::thread thread_;
};

}  // namespace twiddle
