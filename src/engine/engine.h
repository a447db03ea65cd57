#pragma once

#include <memory>
#include <mutex>

#include "audio/audio_host.h"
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

  /// Throws std::runtime_error, and changes nothing, if the route's file cannot be read.
  void set_route(const Route& route);
  const Route& route() const { return route_; }

  EngineStatus status() const;

  AudioHost& host() { return host_; }
  LiveEq& eq() { return eq_; }
  AnalysisThread& analysis() { return analysis_; }
  Transport& transport() { return *transport_; }
  OutputControls& output() { return *controls_; }

private:
  void request_input();
  void request_output();
  std::shared_ptr<AudioCallback> connect_output(const Route& route,
                                                const std::shared_ptr<Transport>& transport,
                                                const StreamInfo& info);

  /// Runs `action` unless the route has changed since, which a slow `connect` cannot rule out.
  template <class Action>
  void while_route_holds(const Route& route, const Action& action);

  const bool analyses_;
  mutable std::mutex route_mutex_;
  Route route_;
  std::shared_ptr<Transport> transport_ = std::make_shared<Transport>();
  const std::shared_ptr<OutputControls> controls_ = std::make_shared<OutputControls>();
  LiveEq eq_;
  AnalysisThread analysis_;
  AudioHost host_;  ///< Last: its thread calls into the others.
};

}  // namespace twiddle
