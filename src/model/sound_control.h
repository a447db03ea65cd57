#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "engine/engine.h"
#include "model/prompts.h"
#include "model/settings.h"

namespace twiddle {

/// Where the sound comes from and where it goes, and the engine's state as of the last update().
/// Its commands throw std::runtime_error, and then change nothing.
class SoundControl {
public:
  SoundControl(Engine& engine, Settings& settings, Prompts& prompts, Notices& notices)
      : engine_(engine), settings_(settings), prompts_(prompts), notices_(notices), state_(engine.state()) {}

  /// Opens the first source. What `route` names is for this run only. A remembered input that is not there
  /// gives way to the default one, and that to the demo signal.
  void start(Route route);

  // The devices and the buffer are remembered. An empty id means the default.
  void choose_input(const std::string& id);
  void choose_output(const std::string& id);
  void choose_buffer(std::optional<size_t> frames);
  void choose_source(Source source);

  /// While that is asked, the computer's sound is the source in place of an input that is neither heard nor
  /// recorded.
  void let_system_stand_in(bool stands_in);

  /// In turn, in place of those that play. There must be at least one.
  void play_files(const std::vector<std::filesystem::path>& paths);

  /// Differs whenever files are opened, also the same ones again.
  uint64_t opening_number() const { return opening_count_; }

  /// Before something is written there.
  void require_not_playing(const std::filesystem::path& path) const;
  void rescan_devices() { engine_.rescan_devices(); }

  /// Plays the input or the demo through the equalizer, after a question if that could howl.
  void set_monitoring(bool monitors);

  void play_or_pause();
  void seek(double seconds) { engine_.seek(seconds); }
  void go_to_track(size_t track) { engine_.go_to_track(track); }
  void go_to_next_track();

  /// Some seconds into a track, that is its own start.
  void go_to_previous_track();
  void set_looping(bool looping) { engine_.set_looping(looping); }

  /// Tells the engine the volume, the channel that is heard, and whether the input is needed.
  /// While the analyzer gathers, an input that is open stays so.
  void follow_preferences(bool analyzer_gathers) {
    analyzer_gathers_ = analyzer_gathers;
    set_route(engine_.route());
  }
  void update();

  const EngineState& state() const { return state_; }
  const Route& route() const { return state_.route; }
  std::vector<Device> devices(Direction direction) const;

  /// The next that is not known to fail; after the last, the first if the queue loops.
  std::optional<size_t> next_track() const;

  /// What keeps the sound from flowing now, with the way out; or nothing.
  std::string trouble() const;

  /// The input, the file or the demo, as the source picker shows it.
  std::string source_name() const;

  /// The rate that the curve is designed for.
  double eq_rate_hz() const;

private:
  void set_route(Route route);
  void fall_back();
  void mind_playing_file();
  void open_again();
  void pass_on_remarks(const TransportState& before);

  Engine& engine_;
  Settings& settings_;
  Prompts& prompts_;
  Notices& notices_;
  EngineState state_;
  bool may_fall_back_ = false;
  bool has_stand_in_ = false;
  bool analyzer_gathers_ = false;
  bool is_file_stale_ = false;
  uint64_t opening_count_ = 0;
  std::filesystem::path minded_file_;
  std::filesystem::file_time_type written_at_;
};

}  // namespace twiddle
