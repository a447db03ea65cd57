#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <mutex>
#include <tuple>

#include "audio/audio_host.h"
#include "engine/analysis_thread.h"
#include "engine/engine_state.h"
#include "engine/file_feeds.h"
#include "engine/live_denoiser.h"
#include "engine/live_eq.h"
#include "engine/playback.h"

namespace twiddle {

class ProbeRun;

/// Wires devices, files, the chain and the analyzers together, for the window and the terminal alike.
/// Commands go in and state comes out. Its methods are for one thread, and never wait for a device; a command
/// that changes nothing costs next to nothing.
class Engine {
public:
  struct Options {
    bool analyses = true;  ///< Without a view to feed, the analysis can be left out.

    /// Called whenever state() has something new, on any thread but the audio thread. It must not call the
    /// engine.
    std::function<void()> on_news;
  };

  Engine(std::shared_ptr<DeviceBackend> backend, Options options);
  ~Engine();

  /// Throws std::runtime_error, and changes nothing, if none of the route's files can be read. A new queue
  /// plays from its start.
  void set_route(const Route& route);

  void set_equalizer(const EqSettings& settings) { eq_.set(settings); }
  void set_denoiser(const DenoiseSettings& settings);
  void set_analysis(const AnalysisSettings& settings) { analysis_.configure(settings); }

  /// kSilenceDb is silence. The generator has a level of its own.
  void set_volume_db(double volume_db);

  /// Opens the output for it if need be, and closes that after the fade.
  void set_generator(const GeneratorSettings& settings);

  void play();
  void pause();
  void seek(double seconds);
  void go_to_track(size_t track);
  void set_looping(bool looping);
  void set_listening(const Listening& listening) { transport_->set_listening(listening); }

  /// From any one thread: the same frames of the computer's sound before and after its equalizer. They count
  /// while that is the source.
  void push_system_sound(const SoundLayout& layout, std::span<const float> before,
                         std::span<const float> after);

  /// Records the source, or the channel of it that the analysis has picked now, in place of any recording
  /// under way. Throws std::runtime_error if no source has opened, or if the file cannot be made.
  void start_recording(const std::filesystem::path& path);
  RecordingState stop_recording();

  /// Takes the route's devices for itself, in place of any probe before it. Nothing else sounds meanwhile,
  /// and neither the volume nor the equalizer applies. A new source or device in the route makes it fail.
  void start_probe(const Probe& probe);

  /// Fades it out, and forgets how it ended.
  void stop_probe();

  /// Searches ALSA and JACK again, which interrupts the sound.
  void rescan_devices() { host_.rescan(); }

  /// For one who waits for the devices apart from `on_news`.
  void ring_on_device_news(std::shared_ptr<Wakeup> wakeup) { host_.add_listener(std::move(wakeup)); }

  EngineState state() const;
  const Route& route() const { return route_; }
  const SpectrogramHistory& history() const { return analysis_.history(); }

  /// The last seconds of the source, as it came.
  RecentSound::Clip recent_sound() const { return analysis_.recent_sound(); }

  /// Since the last call; a few seconds of them at most.
  TunerReadings take_readings() { return analysis_.take_readings(); }

private:
  using Clock = std::chrono::steady_clock;
  using StreamSigns = std::tuple<StreamStatus::State, StreamStatus::State, uint64_t>;

  std::shared_ptr<Transport> transport_for(const Route& route) const;

  /// The time, if the source is an input that gives no sound now.
  std::optional<double> time_if_input_is_away() const;
  bool has_played_out() const;

  /// At the end. Waits for its fade, and returns whether a probe has the devices.
  bool fade_last_probe();
  uint64_t source_dropouts() const;
  uint64_t uncounted_gaps(const RecordingState& recording) const;

  // With the mutex held.
  bool needs_output() const { return route_.plays() || generator_holds_output_ || probe_on_devices_; }
  void request_input();
  void request_output();
  void request_for_probe(Direction direction, uint64_t number);
  void hand_over_devices();
  std::shared_ptr<StreamFeed> feed_analysis(const SoundLayout& layout);
  void analyse(std::shared_ptr<StreamFeed> feed);
  void analyse_heard_file();
  void name_output(const StreamInfo& output);
  void name_idle_output();
  void set_output_name(std::string name);

  // On the host's thread. The number tells whether the request is still the latest.
  std::shared_ptr<AudioCallback> connect_input(uint64_t number, const StreamInfo& info);
  std::shared_ptr<AudioCallback> connect_output(uint64_t number, const StreamInfo& info);
  std::shared_ptr<AudioCallback> connect_probe_analysis(uint64_t number, const StreamInfo& info);

  void tell_news() const;

  // On the herald's thread.
  Rest announce_news(bool was_rung);
  Rest release_generators_output();
  void watch_probe();

  const std::shared_ptr<DeviceBackend> backend_;
  const Options options_;
  const std::shared_ptr<OutputControls> controls_ = std::make_shared<OutputControls>();

  // The calling thread's own.
  GeneratorSettings generator_;
  std::shared_ptr<Recording> recording_;
  uint64_t dropouts_before_recording_ = 0;
  uint64_t past_uncounted_gaps_ = 0;

  mutable std::mutex mutex_;  ///< Guards changes to this group, and other threads' reading of it.
  Route route_;
  std::shared_ptr<Transport> transport_ = std::make_shared<Transport>();
  std::shared_ptr<Tap> live_tap_;  ///< From the input's callback to the output's.
  std::shared_ptr<StreamFeed> source_feed_;
  std::shared_ptr<FileFeeds> file_feeds_;
  uint64_t past_overruns_ = 0;
  std::weak_ptr<const Chain> chain_;
  std::string connected_output_id_;
  std::string output_name_;
  std::shared_ptr<StreamFeed> system_before_;
  std::shared_ptr<StreamFeed> system_after_;
  uint64_t input_number_ = 0;
  bool generator_holds_output_ = false;
  std::optional<Clock::time_point> generator_faded_at_;
  bool is_ending_ = false;
  std::shared_ptr<ProbeRun> probe_;
  std::shared_ptr<ProbeRun> probe_on_devices_;  ///< May be the one before, while that fades.

  StreamSigns announced_signs_;  ///< The herald's own: both streams' states, and their dropouts.

  LiveDenoiser denoiser_;
  LiveEq eq_;
  AnalysisThread analysis_;
  AudioHost host_;  ///< These last: their threads call into the others.
  Worker herald_;
};

}  // namespace twiddle
