#pragma once

#include <memory>
#include <mutex>

#include "audio/audio_host.h"
#include "audio/device_backend.h"
#include "audio/system_router.h"
#include "engine/analysis_thread.h"
#include "engine/engine_state.h"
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
  struct Options {
    bool analyses = true;  ///< Without a view to feed, the analysis can be left out.

    /// Called on any thread but the audio thread, whenever state() has something new.
    std::function<void()> on_news;
  };

  Engine(std::shared_ptr<DeviceBackend> backend, Options options);
  explicit Engine(bool analyses = true);
  ~Engine();

  /// Throws std::runtime_error, and changes nothing, if the route's file cannot be read or another instance
  /// has the computer's sound.
  void set_route(const Route& route);
  const Route& route() const { return route_; }

  void set_equalizer(const EqSettings& settings) { eq_.set(settings); }
  void set_analysis(const AnalysisSettings& settings);
  void set_volume_db(double volume_db);
  void set_generator(const GeneratorSettings& settings);
  void play() { transport_->play(); }
  void pause() { transport_->playing = false; }
  void seek(double seconds) { transport_->seek(seconds); }
  void set_looping(bool looping) { transport_->looping = looping; }
  void start_recording(const std::filesystem::path& path);
  RecordingState stop_recording();
  void rescan_devices() { host_.rescan(); }

  EngineState state() const;
  const SpectrogramHistory& history() const { return analysis_.history(); }
  std::vector<PitchReading> take_pitch_readings() { return analysis_.take_pitch_readings(); }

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
  AnalysisSettings analysis_settings_;
  std::shared_ptr<Recording> recording_;
  bool generates_ = false;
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
