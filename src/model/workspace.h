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
  /// Hands the preferences and the curve to the engine.
  void send_changes();

  /// Does that, and fetches the engine's news. Call it for every frame, drawn or not.
  void update();

  /// Changes the route, and shows what goes wrong.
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

  /// Whether to show the demo signal if there turns out to be no microphone.
  bool falls_back_to_demo = false;
  bool plays_reference_tone = false;

  // As of the last update().
  EngineStatus status;
  Snapshot snapshot;
  LiveEq::State eq;

private:
  void pass_on_remarks();
  void drive_generator();

  Transport::Remarks passed_remarks_;
  std::chrono::steady_clock::time_point generated_at_;
};

}  // namespace twiddle
