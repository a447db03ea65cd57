#include "model/workspace.h"

#include <fmt/core.h>

#include "base/text.h"
#include "formats/audio_encoding.h"
#include "formats/scala.h"
#include "model/folder_listing.h"

namespace twiddle {
namespace {

constexpr double kMutedAfterSeconds = 2.5;
constexpr double kReferenceToneDb = -22;

bool looks_like_text(const std::filesystem::path& path) {
  if (has_extension(path, {".txt"})) return true;
  try {
    return !decode_lines(read_small_file(path), "").empty();
  } catch (const std::runtime_error&) {
    return false;
  }
}

}  // namespace

Workspace::Workspace(const std::filesystem::path& settings_path) : settings_file_(settings_path, notices) {
  StoredSettings stored = settings_file_.load();
  preferences = std::move(stored.preferences);
  editor.restore(stored.curves, stored.side);
}

void Workspace::start(Route route) {
  may_fall_back_ = route.source == Source::kInput && route.input_device.empty();
  if (route.input_device.empty()) route.input_device = preferences.input_device;
  if (route.output_device.empty()) route.output_device = preferences.output_device;
  if (!route.buffer_frames) route.buffer_frames = preferences.buffer_frames;
  send_changes();
  engine.set_route(route);
  if (route.source == Source::kFile) preferences.remember_file(route.file);
}

bool Workspace::save_settings() {
  saved_at_ = std::chrono::steady_clock::now();
  StoredSettings stored{preferences, {editor.document_of(0), editor.document_of(1)}, editor.side()};
  return settings_file_.save(stored);
}

void Workspace::quit() {
  const auto go = [this] { has_quit = true; };
  if (eq_files.export_job) {
    question = {"Stop the export?", "It is not finished, and quitting leaves no file.", {{"Quit", go}}};
    return;
  }
  // Curves come back with the settings, so they are only at risk if those cannot be kept.
  if (save_settings() || !(editor.document_of(0).is_unsaved() || editor.document_of(1).is_unsaved()))
    return go();
  if (!editor.document().is_unsaved()) editor.choose_side(1 - editor.side());
  question = {"Save your curve?",
              "The settings cannot be kept, so its changes would be lost.",
              {{"Save", [this] { eq_files.save([this] { quit(); }); }}, {"Don't save", go}}};
}

void Workspace::send_changes() {
  const double volume_db =
      engine.route().source == Source::kFile ? preferences.volume_db : 0;  // It has no control elsewhere.
  engine.output().volume = volume_db > kLowestVolumeDb ? static_cast<float>(db_to_amplitude(volume_db)) : 0;
  AnalysisSettings analysis = preferences.analysis;
  analysis.tracks_pitch = preferences.view == View::kTune;
  analysis.measures_leq = analyzer.correction().offset_db != 0;
  engine.analysis().configure(analysis);
  drive_generator();
  engine.eq().set(
      {editor.audible_preset(), preferences.equalize.phase, preferences.equalize.headroom, editor.bypassed});
}

void Workspace::update() {
  notices.attempt([&] { eq_files.update(); });
  send_changes();
  status = engine.status();
  snapshot = engine.analysis().snapshot();
  eq = engine.eq().state();
  tuner.update(engine.analysis().take_pitch_readings(), preferences.tune);
  analyzer.update();
  pass_on_remarks();

  if (status.input.has_run) may_fall_back_ = false;
  if (may_fall_back_ && status.input.is_in_trouble()) fall_back();
  if (std::chrono::steady_clock::now() - saved_at_ > std::chrono::seconds(3)) save_settings();
}

void Workspace::fall_back() {
  Route route = engine.route();
  if (!route.input_device.empty()) {
    notices.inform("The input from last time is not there, so this is the default one.");
    route.input_device.clear();
  } else {
    notices.inform(
        status.input.state == StreamStatus::State::kNoDevice
            ? "No microphone was found, so this is the demo signal. Plug one in and choose it above."
            : "This is the demo signal: " + status.input.problem);
    route.source = Source::kDemo;
    may_fall_back_ = false;
  }
  engine.set_route(route);
  status = engine.status();
}

void Workspace::drive_generator() {
  GeneratorControls& generator = engine.output().generator;
  plays_reference_tone = plays_reference_tone && preferences.view == View::kTune;
  if (plays_reference_tone) {
    // The card's clock is taken to drive its output too.
    generator.frequency_hz = tuner.target().value_or(tuner.tuning.target_of(kNoteA4)).frequency_hz /
                             (1 + preferences.analysis.clock_ppm / 1e6);
    generator.waveform = Waveform::kReferenceTone;
    generator.amplitude = static_cast<float>(db_to_amplitude(kReferenceToneDb));
  } else if (test_signal.is_on) {
    generator.frequency_hz = test_signal.frequency_hz;
    generator.waveform = test_signal.waveform;
    generator.amplitude = static_cast<float>(db_to_amplitude(test_signal.level_db));
  }
  generator.is_on = plays_reference_tone || test_signal.is_on;

  const auto now = std::chrono::steady_clock::now();
  if (generator.is_on) generated_at_ = now;
  Route route = engine.route();
  route.monitored_channel =
      route.source == Source::kInput && route.monitors ? preferences.analysis.channel : std::nullopt;
  route.generates = now - generated_at_ < std::chrono::seconds(1);  // Time to fade out.
  engine.set_route(route);
}

void Workspace::pass_on_remarks() {
  const Transport::Remarks remarks = engine.transport().remarks();
  if (!remarks.failure.empty() && remarks.failure != passed_remarks_.failure)
    notices.complain(remarks.failure);
  if (remarks.warnings != passed_remarks_.warnings) {
    for (const std::string& warning : remarks.warnings) notices.inform(warning);
  }
  passed_remarks_ = remarks;
}

void Workspace::set_route(Route route) {
  // Another input could feed back, so listening needs a new yes.
  if (route.source != engine.route().source || route.input_device != engine.route().input_device)
    route.monitors = false;
  may_fall_back_ = false;
  if (route.input_device != engine.route().input_device) preferences.input_device = route.input_device;
  if (route.output_device != engine.route().output_device) preferences.output_device = route.output_device;
  if (route.buffer_frames != engine.route().buffer_frames) preferences.buffer_frames = route.buffer_frames;
  notices.attempt([&] { engine.set_route(route); });
}

void Workspace::open(const std::filesystem::path& path) {
  if (has_extension(path, {".scl"})) {
    preferences.tune.own_scale = read_scala(path);
    preferences.view = View::kTune;
    return;
  }
  if (!has_extension(path, readable_audio_extensions()) && looks_like_text(path)) {
    eq_files.open(read_preset(path));
    preferences.view = View::kEqualize;
    return;
  }
  Route route = engine.route();
  route.source = Source::kFile;
  route.file = path;
  route.monitors = false;
  if (route == engine.route()) engine.transport().seek(0);
  engine.set_route(route);
  engine.transport().play();
  may_fall_back_ = false;
  preferences.remember_file(path);
}

void Workspace::ask_to_open() {
  std::vector<std::string> extensions = readable_audio_extensions();
  extensions.insert(extensions.begin(), ".txt");
  file_request = {.title = "Open sound or a preset",
                  .extensions = extensions,
                  .on_chosen = [this](const auto& path) { open(path); }};
}

std::string Workspace::describe_frequency(double hz) const {
  if (hz < 15) return frequency_label(hz);
  const double semitones = cents_between(preferences.tune.a4_hz, hz) / 100;
  return fmt::format(
      "{}  ·  {} {}¢", frequency_label(hz),
      name_note(kNoteA4 + static_cast<int>(std::lround(semitones)), preferences.tune.spelling).shown(),
      number_label(100 * (semitones - std::round(semitones)), 0, true));
}

std::string Workspace::trouble() const {
  if (status.input.is_in_trouble()) return status.input.problem;
  if (status.output.is_in_trouble()) return status.output.problem;
  if (!eq.problem.empty()) return "This curve cannot be used: " + eq.problem;
  if (engine.route().source == Source::kInput && snapshot.silent_seconds > kMutedAfterSeconds) {
    return "No sound from this input. Is it muted? Choose another above.";
  }
  return {};
}

std::string Workspace::source_name() const {
  const Route& route = engine.route();
  if (route.source == Source::kDemo) return "Demo signal";
  if (route.source == Source::kSystem) return "System sound";
  if (route.source == Source::kFile) return route.file.filename();
  if (!status.input.info.device_name.empty()) return status.input.info.device_name;
  return route.input_device.empty() ? "Default input" : route.input_device;
}

}  // namespace twiddle
