#pragma once

#include <filesystem>
#include <functional>
#include <set>
#include <string>

#include "cli/design_notes.h"
#include "cli/eq_options.h"
#include "cli/stop.h"
#include "engine/engine.h"
#include "formats/presets/preset_watcher.h"

namespace twiddle::cli {

/// Runs the engine with no window, and tells the user what happens. Its methods throw std::runtime_error
/// for what is wrong from the start; a fault that comes later is waited out.
class TerminalPlayer {
public:
  TerminalPlayer(EqOptions options, std::optional<double> duration_seconds);

  void reduce_noise(const DenoiseSettings& settings) { engine_.set_denoiser(settings); }

  /// Returns when the files have been heard to their end, or the run is over. One that fails is named and
  /// passed over, and makes it throw in the end.
  void play_files(const Route& route);

  /// Returns when the run is over. `on_input` is called once the input is open, and may throw.
  void pass_live_sound(const Route& route, const std::function<void(const StreamInfo&)>& on_input);

  bool is_over() const { return limit_.is_reached(); }

private:
  /// Sleeps until there is news, or for `rest`, and passes it on.
  EngineState attend(Rest rest = kUntilWoken);
  void follow_preset();
  void report_streams(const EngineState& status);
  void report_files(const TransportState& transport);
  void report_equalizer(const EngineState& status);

  EqOptions options_;
  RunLimit limit_;
  PresetWatcher watcher_;
  Engine engine_;
  bool has_designed_ = false;
  bool has_sounded_ = false;
  bool is_in_trouble_ = false;
  DesignNotes design_notes_;
  std::set<std::string> told_;
};

}  // namespace twiddle::cli
