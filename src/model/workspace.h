#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "engine/engine.h"
#include "model/analyzer_state.h"
#include "model/eq_editor.h"
#include "model/eq_files.h"
#include "model/notices.h"
#include "model/preferences.h"
#include "model/prompts.h"
#include "model/settings_file.h"
#include "model/tuner_state.h"

namespace twiddle {

struct TestSignal {
  bool is_on = false;
  Waveform waveform = Waveform::kSine;
  double frequency_hz = 1000;
  double level_db = -30;
};

/// Everything that the window shows and changes, with no drawing in it. For the window's thread.
class Workspace {
public:
  /// Takes up the stored settings. With an empty path it has none, and keeps none.
  explicit Workspace(const std::filesystem::path& settings_path);

  /// Opens the first source. An input that was not named, and is not there, gives way to the default one
  /// and then to the demo signal. Throws std::runtime_error.
  void start(Route route);

  /// Returns whether they are on disk. update() calls it now and then.
  bool save_settings();

  /// Sets `has_quit`, after a question if something would be lost.
  void quit();

  /// Hands the preferences and the curve to the engine.
  void send_changes();

  /// Does that, and fetches the engine's news. Call it for every frame, drawn or not.
  void update();

  /// The user's choice: it is remembered, and what goes wrong is shown.
  void set_route(Route route);

  /// Plays a sound or takes a preset, whichever the file is. Throws std::runtime_error.
  void open(const std::filesystem::path& path);
  void ask_to_open();

  /// What keeps the sound from flowing now, with the way out; or nothing.
  std::string trouble() const;

  /// The input, the file or the demo, as the source picker shows it.
  std::string source_name() const;

  /// With its note and cents.
  std::string describe_frequency(double hz) const;

  /// The rate that the curve is designed for.
  double eq_rate_hz() const { return eq.report ? eq.report->curves[0].rate_hz : StreamFormat{}.rate_hz; }

  Preferences preferences;
  EqEditor editor;
  TunerState tuner;
  Notices notices;
  Engine engine;
  EqFiles eq_files{*this};
  AnalyzerState analyzer{*this};
  TestSignal test_signal;
  std::optional<std::filesystem::path> picture_request;  ///< Where to save the next frame.
  std::optional<FileRequest> file_request;
  std::optional<Question> question;

  bool has_quit = false;
  bool plays_reference_tone = false;

  // As of the last update().
  EngineStatus status;
  Snapshot snapshot;
  LiveEq::State eq;

private:
  void fall_back();
  void pass_on_remarks();
  void drive_generator();

  Transport::Remarks passed_remarks_;
  SettingsFile settings_file_;
  std::chrono::steady_clock::time_point saved_at_ = std::chrono::steady_clock::now();
  bool may_fall_back_ = false;
  std::chrono::steady_clock::time_point generated_at_;
};

}  // namespace twiddle
