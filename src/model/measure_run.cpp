#include "model/measure_run.h"

#include <fmt/core.h>

#include "formats/presets/preset_writer.h"

namespace twiddle {
namespace {

constexpr double kHissShareOfSweep = 0.35;
constexpr double kHissTailSeconds = 0.4;
constexpr double kRingingSeconds = 1.5;  ///< A living room has died away by then.

const char* speaker_label(std::optional<size_t> speaker) {
  return !speaker ? "speaker" : speaker == 0U ? "left speaker" : "right speaker";
}

}  // namespace

std::string level_advice(const LevelCheck& check) {
  switch (check.verdict) {
    case LevelCheck::Verdict::kNotHeard:
      return "The microphone did not hear the hiss. Turn the speakers up, and see that the right microphone "
             "and speakers are chosen, and that neither is muted.";
    case LevelCheck::Verdict::kFaint:
      return fmt::format("Faint: {:.0f} dB over the room's noise. Turn the speakers up for a better result.",
                         check.over_noise_db);
    case LevelCheck::Verdict::kTooLoud:
      return "That is too loud for the microphone. Turn the speakers or the microphone's gain down.";
    default: return "The level is good.";
  }
}

Device MeasureRun::output() const {
  return find_device(parts_.sound.devices(Direction::kOutput), Direction::kOutput,
                     parts_.engine.route().output_device);
}

MeasureRun::Setup MeasureRun::setup() const {
  const Preferences& preferences = parts_.settings.preferences();
  const Route& route = parts_.engine.route();
  return {route.input_device, preferences.analysis.channel.value_or(0), route.output_device,
          preferences.measure.sweep_level_db};
}

std::optional<LevelCheck> MeasureRun::level() const {
  return setup_ == setup() ? level_ : std::nullopt;
}

std::vector<std::optional<size_t>> MeasureRun::speakers() const {
  if (output().channels < 2) return {std::nullopt};
  return {0, 1};
}

std::vector<MeasureRun::Signal> MeasureRun::hiss_if_needed() const {
  if (const std::optional<LevelCheck> known = level(); known && known->allows_sweep()) return {};
  return {{.speaker = speakers().front()}};
}

void MeasureRun::check_level() {
  start({{.speaker = speakers().front()}}, false);
}

void MeasureRun::measure_seat() {
  std::vector<Signal> signals = hiss_if_needed();
  for (const std::optional<size_t>& speaker : speakers())
    signals.push_back({.is_sweep = true, .speaker = speaker});
  start(signals, false);
}

void MeasureRun::check(const Preset& curve) {
  const MeasuredOutput& measured = parts_.measurements.current().output;
  if (const Device device = output();
      !measured.id.empty() && !measured.is_same_as({device.id, device.port_name}))
    throw std::runtime_error(
        fmt::format("This was measured on {}. Choose that under Speakers.", measured.name));
  std::vector<Signal> signals = hiss_if_needed();
  for (const std::optional<size_t>& speaker : speakers()) {
    signals.push_back({.is_sweep = true, .speaker = speaker});
    signals.push_back({.is_sweep = true, .speaker = speaker, .through = curve});
  }
  start(signals, true);
}

void MeasureRun::start(std::vector<Signal> signals, bool is_check) {
  if (is_running()) return;
  const Device device = output();
  output_ = {device.id, device.port_name, device.name_with_port()};
  if (signals.back().is_sweep && !is_check && !parts_.measurements.suits(output_)) {
    parts_.measurements.start_new();
    if (!parts_.measurements.suits(output_)) return;  // It has asked a question.
    parts_.notices.inform("This is a new measurement. The one before is under Measurements, in the panel.");
  }
  for (const std::string& text : std::exchange(complaints_, {})) parts_.notices.dismiss(text);
  parts_.sound.set_monitoring(false);
  parts_.sound.choose_source(Source::kInput);
  level_ = level();
  setup_ = setup();
  signals_ = std::move(signals);
  next_ = 0;
  is_check_ = is_check;
  seat_.reset();
  play_next();
}

void MeasureRun::play_next() {
  if (!is_running()) return;
  const Signal& signal = signals_[next_];
  Probe probe{.speaker = signal.speaker.value_or(0), .input_channel = setup_.channel};
  if (signal.is_sweep) {
    probe.make_signal = [level_db = setup_.level_db](double rate_hz) {
      return sweep_signal(rate_hz, level_db);
    };
    probe.tail_seconds = kRingingSeconds;
  } else {
    probe.make_signal = [level_db = setup_.level_db](double rate_hz) {
      return level_check_signal(rate_hz, level_db);
    };
    probe.lead_seconds = kLevelCheckLeadSeconds;
    probe.tail_seconds = kHissTailSeconds;
  }
  // Where it can, the proof takes the very way that music takes.
  const std::optional<SystemStatus>& status = parts_.system.status();
  probe.takes_system_path = signal.through && parts_.system.edits_output() && status && !status->bypassed &&
                            status->insert.output.device_id == output_.id && status->design.refusal.empty() &&
                            parts_.editor.audible_preset() == *signal.through;
  if (signal.through && !probe.takes_system_path) probe.through = EqSettings{*signal.through};
  system_clip_count_ = probe.takes_system_path ? std::optional(status->clip_count) : std::nullopt;
  playing_share_ = 0;
  parts_.engine.start_probe(probe);
}

void MeasureRun::stop() {
  if (!is_running()) return;
  parts_.engine.stop_probe();
  signals_[next_].repeats_left = 0;
  signals_.resize(analysis_.is_busy() ? next_ + 1 : next_);
}

void MeasureRun::finish() {
  stop();
  analysis_.wait();
  update();
}

void MeasureRun::update() {
  if (!is_running()) return;
  try {
    if (std::optional<Take> take = analysis_.take()) return take_in(std::move(*take));
    if (analysis_.is_busy()) return;
    const ProbeState probe = parts_.engine.state().probe;
    playing_share_ = probe.share_done;
    if (probe.stage == ProbeState::Stage::kFailed) throw std::runtime_error(probe.problem);
    if (probe.stage == ProbeState::Stage::kIdle || setup_ != setup())
      throw std::runtime_error("The measuring has stopped, since the devices or the level were changed.");
    if (probe.stage == ProbeState::Stage::kDone) hear(probe.recording);
  } catch (const UselessTake& useless) {
    const char* speaker = speaker_label(signals_[next_].speaker);
    level_.reset();
    stop();
    complain(fmt::format("The {} could not be measured: {}", speaker, useless.what()));
  } catch (const std::exception& error) {
    stop();
    complain(error.what());
  }
}

void MeasureRun::complain(const std::string& text) {
  parts_.notices.complain(text);
  complaints_.push_back(text);
}

void MeasureRun::hear(const std::shared_ptr<const ProbeRecording>& recording) {
  parts_.engine.stop_probe();
  if (system_clip_count_ &&
      (!parts_.system.status() || parts_.system.status()->clip_count != system_clip_count_))
    throw std::runtime_error(
        "The computer's equalizer has stopped, or its limiter has bent the sweep. Lower the sweep's level.");
  if (signals_[next_].is_sweep) {
    const TakeOptions options{.sweep_level_db = setup_.level_db,
                              .microphone = parts_.settings.calibration(recording->input_id).microphone,
                              .known_dropouts = recording->dropouts};
    return analysis_.start(
        [recording, options] { return take_of_sweep(recording->samples, recording->rate_hz, options); });
  }
  level_ = judge_level(recording->samples, recording->rate_hz);
  if (!level_->allows_sweep()) {
    // Until there is a seat, the view shows the level's advice in its own place.
    if (!parts_.measurements.seats().empty()) complain(level_advice(*level_));
    return stop();
  }
  ++next_;
  play_next();
}

void MeasureRun::take_in(Take take) {
  if (!take.may_have_dropout || signals_[next_].repeats_left-- == 0) {
    keep(std::move(take));
    ++next_;
  }
  play_next();
}

void MeasureRun::keep(Take take) {
  const Signal& signal = signals_[next_];
  for (const std::string& doubt : take.doubts)
    complain(fmt::format("The {}: {}", speaker_label(signal.speaker), doubt));
  if (!seat_) seat_ = parts_.measurements.next_seat(is_check_);
  parts_.measurements.add(
      {.seat = *seat_,
       .speaker = signal.speaker,
       .is_check = is_check_,
       .through = signal.through ? std::optional(preset_text(*signal.through)) : std::nullopt,
       .take = std::make_shared<const Take>(std::move(take))},
      output_);
}

double MeasureRun::share_done() const {
  double done = 0;
  double all = 0;
  for (size_t i = 0; i < signals_.size(); ++i) {
    const double length = signals_[i].is_sweep ? 1 : kHissShareOfSweep;
    all += length;
    done += length * (i < next_ ? 1 : i == next_ ? playing_share_ : 0);
  }
  return all > 0 ? done / all : 0;
}

std::string MeasureRun::activity() const {
  if (!is_running()) return {};
  const Signal& signal = signals_[next_];
  if (!signal.is_sweep) return "Checking the level";
  return fmt::format("Measuring the {}{}", speaker_label(signal.speaker),
                     !is_check_       ? ""
                     : signal.through ? ", corrected"
                                      : ", uncorrected");
}

}  // namespace twiddle
