#pragma once

#include <memory>
#include <mutex>

#include "audio/audio_host.h"
#include "audio/system_router.h"
#include "engine/analysis_thread.h"
#include "engine/live_eq.h"
#include "engine/playback.h"
#include "engine/route.h"
#include "engine/transport.h"

namespace twiddle {

struct EngineStatus {
  StreamStatus input;
  StreamStatus output;
  double delay_seconds = 0;  ///< From the source to the speakers, or to the analyzers if nothing plays.
  uint64_t dropouts = 0;
  uint64_t output_clip_count = 0;
};

/// Wires devices, files, the equalizer and the analyzers together, for the window and the terminal alike.
/// Its methods are for one thread, and never wait for a device.
class Engine {
public:
  /// Without a view to feed, the analysis can be left out.
  explicit Engine(bool analyses = true);
  ~Engine();

  /// Throws std::runtime_error, and changes nothing, if the route's file cannot be read or another instance
  /// has the computer's sound.
  void set_route(const Route& route);
  const Route& route() const { return route_; }

  EngineStatus status() const;

  AudioHost& host() { return host_; }
  LiveEq& eq() { return eq_; }
  AnalysisThread& analysis() { return analysis_; }
  Transport& transport() { return *transport_; }
  OutputControls& output() { return *controls_; }

private:
  std::shared_ptr<Transport> transport_for(const Route& route) const;
  std::unique_ptr<SystemRouter> start_router(const Route& route);

  // With the mutex held.
  void request_input();
  void request_output();

  // On the host's thread. The number tells whether the request is still the latest.
  std::shared_ptr<AudioCallback> connect_input(uint64_t number, const StreamInfo& info);
  std::shared_ptr<AudioCallback> connect_output(uint64_t number, const StreamInfo& info);

  const bool analyses_;
  mutable std::mutex mutex_;  ///< Guards changes to the next six, and other threads' reading of them.
  Route route_;
  std::shared_ptr<Transport> transport_ = std::make_shared<Transport>();
  std::shared_ptr<Tap> live_tap_;  ///< From the input's callback to the output's.
  std::string system_output_;
  uint64_t input_number_ = 0;
  uint64_t output_number_ = 0;

  const std::shared_ptr<OutputControls> controls_ = std::make_shared<OutputControls>();
  LiveEq eq_;
  AnalysisThread analysis_;
  AudioHost host_;  ///< These two last: their threads call into the others.
  std::unique_ptr<SystemRouter> router_;
};

}  // namespace twiddle
