#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <tuple>

#include "engine/engine.h"
#include "model/analyzer_state.h"
#include "model/correction_use.h"
#include "model/eq_files.h"
#include "model/exporter.h"
#include "model/file_opener.h"
#include "model/link.h"
#include "model/measure_run.h"
#include "model/piano_tuning.h"
#include "model/recording_control.h"
#include "model/sound_control.h"
#include "model/system_control.h"
#include "model/tuner_state.h"
#include "model/whole_file.h"

namespace twiddle {

/// Owns the parts of the model, runs the commands that are sent to them, and keeps the engine in step.
/// No part knows of it. For the window's thread.
class Workspace {
public:
  using Clock = std::chrono::steady_clock;

  struct Options {
    std::filesystem::path settings_path;  ///< If empty, no settings are read or kept.
    std::shared_ptr<DeviceBackend> devices;
    std::function<void()> on_news;  ///< Called from other threads when update() has work to do.
    SystemClient::Options service;  ///< With no socket, there is no background equalizer.
    std::filesystem::path autostart_path;
    std::filesystem::path data_path;  ///< For measurements and pianos. If empty, none can be kept.
  };

  explicit Workspace(const Options& options);

  /// The only way to a part: Settings, EqEditor, TunerState and the others below.
  template <class Part>
  Link<Part> link() {
    return {std::get<Part&>(std::tie(notices_, prompts_, settings_, sound_, editor_, eq_files_, exporter_,
                                     analyzer_, recording_, tuner_, measurements_, opener_, system_, fit_,
                                     correction_, measure_run_, whole_file_, selection_, cleaning_, pianos_,
                                     piano_tuning_)),
            commands_};
  }

  /// Opens the first source, with all that was sent before in force from its first sample.
  /// Throws std::runtime_error.
  void start(const Route& route);

  /// Runs what was sent, shows what goes wrong, and tells the engine.
  void run_commands();

  /// Does that, and takes in the news from the engine and the files.
  void update();

  /// A window that is hidden or minimized needs no pictures computed.
  void set_shown(bool is_shown);

  /// When update() has work to do even with no news.
  std::optional<Clock::time_point> next_duty() const;

  /// Asks first if something would be lost.
  void quit();
  bool has_quit() const { return has_quit_; }

  /// Returns whether they are on disk. update() does it soon after each change.
  bool save_settings();

private:
  void tell_engine();
  void update_measuring();
  void update_tuner();
  void note_changes();
  void save_soon();

  CommandQueue commands_;
  Notices notices_;
  Prompts prompts_;
  Settings settings_;
  Engine engine_;
  SoundControl sound_;
  EqEditor editor_;
  EqFiles eq_files_;
  AnalyzerState analyzer_;
  RecordingControl recording_;
  TunerState tuner_;
  Measurements measurements_;
  PianoShelf pianos_;
  PianoTuning piano_tuning_;
  FileOpener opener_;
  SystemControl system_;
  CorrectionFit fit_;
  CorrectionUse correction_;
  MeasureRun measure_run_;
  WholeFile whole_file_;
  FileSelection selection_;
  Cleaning cleaning_;
  Exporter exporter_;
  std::optional<Clock::time_point> save_at_;
  bool is_shown_ = true;
  bool has_quit_ = false;
};

}  // namespace twiddle
