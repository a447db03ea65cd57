#include "model/workspace.h"

#include <utility>

namespace twiddle {
namespace {

/// What a crash can lose, and how seldom a long drag writes the file.
constexpr std::chrono::seconds kSaveDelay{2};
constexpr std::chrono::milliseconds kProgressPeriod{100};

SystemClient::Options service_options(const Workspace::Options& options) {
  SystemClient::Options service = options.service;
  service.on_news = options.on_news;
  return service;
}

std::filesystem::path data_folder(const Workspace::Options& options, const char* name) {
  return options.data_path.empty() ? options.data_path : options.data_path / name;
}

}  // namespace

Workspace::Workspace(const Options& options)
    : settings_(options.settings_path, notices_),
      engine_(options.devices, {.on_news = options.on_news}),
      sound_(engine_, settings_, prompts_, notices_),
      editor_(options.on_news),
      eq_files_(editor_, settings_, prompts_, notices_),
      analyzer_(sound_.state(), engine_.history(), settings_, prompts_, notices_),
      recording_(engine_, sound_, settings_, prompts_, notices_),
      measurements_(data_folder(options, "measurements"), prompts_, notices_, options.on_news),
      pianos_(data_folder(options, "pianos"), prompts_, notices_),
      piano_tuning_(pianos_, prompts_),
      opener_(sound_, eq_files_, measurements_, pianos_, settings_, prompts_),
      system_({engine_, sound_, editor_, eq_files_, settings_, notices_}, service_options(options),
              options.autostart_path),
      fit_(options.on_news),
      correction_({measurements_, fit_, editor_, eq_files_, system_, prompts_, notices_}),
      measure_run_({engine_, sound_, measurements_, editor_, system_, settings_, notices_}, options.on_news),
      whole_file_(sound_.state(), options.on_news),
      selection_(engine_, sound_.state(), options.on_news),
      cleaning_({engine_, sound_.state(), selection_, system_, editor_, settings_, notices_},
                options.on_news),
      exporter_({sound_, editor_, cleaning_, settings_, prompts_, notices_}) {}

void Workspace::start(const Route& route) {
  // The output's curve comes first, so that a preset from the command line is an edit of it.
  system_.await_service();
  if (route.source == Source::kInput || route.source == Source::kSystem) system_.update();
  run_commands();
  sound_.start(route);
  save_soon();
}

void Workspace::run_commands() {
  const CommandQueue commands = std::exchange(commands_, {});
  for (const std::function<void()>& command : commands) notices_.attempt(command);
  if (!commands.empty()) note_changes();
  tell_engine();
}

void Workspace::set_shown(bool is_shown) {
  if (std::exchange(is_shown_, is_shown) != is_shown) tell_engine();
}

void Workspace::tell_engine() {
  const Preferences& preferences = settings_.preferences();
  const bool tunes = preferences.window.view == View::kTune;
  sound_.follow_preferences(analyzer_.gathers());
  AnalysisSettings analysis = analyzer_.needed_analysis(is_shown_);
  analysis.tracks_pitch = tunes && is_shown_ && !preferences.tune.tunes_piano;
  if (tunes && is_shown_ && preferences.tune.tunes_piano) analysis.piano = piano_tuning_.aim();
  engine_.set_analysis(analysis);
  if (!tunes) tuner_.set_plays_reference_tone(false);
  engine_.set_generator(tuner_.plays_reference_tone ? tuner_.reference_tone(analysis.clock_ppm)
                                                    : analyzer_.test_signal());
  engine_.set_equalizer({editor_.audible_preset(), preferences.equalize.phase, preferences.equalize.headroom,
                         editor_.is_bypassed()});
}

void Workspace::update() {
  if (eq_files_.update()) note_changes();
  run_commands();
  if (system_.update()) save_soon();
  update_measuring();
  tell_engine();
  notices_.attempt([&] { exporter_.update(); });
  sound_.update();
  recording_.update();
  whole_file_.update(settings_.preferences(), sound_.opening_number(), is_shown_);
  update_tuner();
  notices_.attempt([&] { selection_.update(analyzer_.analysis_settings(), sound_.opening_number()); });
  notices_.attempt([&] {
    if (!cleaning_.update()) return;
    note_changes();
    tell_engine();
  });
  analyzer_.update(selection_.measured());
  notices_.expire(Clock::now());
  if (save_at_ && Clock::now() >= *save_at_) save_settings();
}

void Workspace::update_tuner() {
  const Preferences& preferences = settings_.preferences();
  if (!preferences.tune.tunes_piano || preferences.window.view != View::kTune) {
    tuner_.aim_at(std::nullopt);
    return tuner_.update(engine_.take_readings().pitch, preferences.tune);
  }
  notices_.attempt([&] { pianos_.open_latest_once(); });
  const std::vector<PitchReading> readings = piano_tuning_.update(engine_.take_readings().piano);
  tuner_.aim_at(piano_tuning_.target());
  tuner_.update(readings, preferences.tune);
  tell_engine();
  if (pianos_.needs_saving()) save_soon();
}

void Workspace::update_measuring() {
  const bool is_shown = settings_.preferences().window.view == View::kMeasure;
  if (is_shown) measurements_.open_latest_once();
  if (!is_shown) measure_run_.stop();
  measure_run_.update();
  measurements_.set_held(measure_run_.is_running());
  notices_.attempt([&] { measurements_.update(); });
  fit_.follow(measurements_.current());
  notices_.attempt([&] {
    if (correction_.update()) note_changes();
  });
}

std::optional<Workspace::Clock::time_point> Workspace::next_duty() const {
  if (exporter_.share_done() || cleaning_.hum_share_done() || measure_run_.is_running() ||
      fit_.is_settling() || correction_.is_pending())
    return Clock::now() + kProgressPeriod;
  const std::optional<Clock::time_point> expiry = notices_.next_expiry();
  return expiry && save_at_ ? std::min(*expiry, *save_at_) : expiry ? expiry : save_at_;
}

void Workspace::note_changes() {
  system_.send_changes();
  save_soon();
}

void Workspace::save_soon() {
  if (!save_at_) save_at_ = Clock::now() + kSaveDelay;
}

bool Workspace::save_settings() {
  save_at_.reset();
  measurements_.save();
  pianos_.save();
  StoredCurves curves = eq_files_.stored();
  curves.kept_by_service = system_.kept_text();
  curves.kept_output_key = system_.kept_output_key();
  return settings_.save(curves);
}

void Workspace::quit() {
  measure_run_.finish();
  const auto leave = [this] {
    // Curves come back with the settings, so they are only at risk if those cannot be kept.
    const auto go = [this] {
      measurements_.secure([this] { pianos_.secure([this] { has_quit_ = true; }); });
    };
    if (save_settings()) return go();
    eq_files_.secure_all("the settings, which would hold it, cannot be kept", go);
  };
  if (!exporter_.share_done()) return leave();
  prompts_.ask({"Stop the export?", "It is not finished, and quitting leaves no file.", {{"Quit", leave}}});
}

}  // namespace twiddle
