#pragma once

#include <optional>
#include <string>
#include <vector>

#include "measure/level_check.h"
#include "model/measurements.h"
#include "model/system_control.h"

namespace twiddle {

/// Plays the test signals in turn, and makes takes of what the microphone hears. Its commands throw
/// std::runtime_error.
class MeasureRun {
public:
  struct Parts {
    Engine& engine;
    SoundControl& sound;
    Measurements& measurements;
    const EqEditor& editor;
    const SystemControl& system;
    const Settings& settings;
    Notices& notices;
  };

  MeasureRun(const Parts& parts, std::function<void()> on_news)
      : parts_(parts), analysis_(std::move(on_news)) {}

  void check_level();

  /// Each speaker, after the level unless that is known to be good.
  void measure_seat();

  /// Each speaker without the curve and with it, so that both are heard from the very same place.
  void check(const Preset& curve);

  /// The sound ends at once. A sweep that was heard to its end is still kept.
  void stop();

  /// Stops, and waits for that.
  void finish();
  void update();

  bool is_running() const { return next_ < signals_.size(); }
  double share_done() const;
  std::string activity() const;

  /// For the present devices and level.
  std::optional<LevelCheck> level() const;

private:
  struct Signal {
    bool is_sweep = false;          ///< Or else the hiss.
    std::optional<size_t> speaker;  ///< With none, the output has only one.
    std::optional<Preset> through;
    int repeats_left = 2;  ///< After a dropout, which seldom strikes twice.
  };

  struct Setup {
    std::string input_device;
    size_t channel = 0;
    std::string output_id;
    double level_db = 0;
    bool operator==(const Setup&) const = default;
  };

  Device output() const;
  Setup setup() const;
  std::vector<std::optional<size_t>> speakers() const;
  std::vector<Signal> hiss_if_needed() const;
  void start(std::vector<Signal> signals, bool is_check);
  void play_next();
  void hear(const std::shared_ptr<const ProbeRecording>& recording);
  void take_in(Take take);
  void keep(Take take);
  void complain(const std::string& text);

  Parts parts_;
  std::vector<Signal> signals_;
  size_t next_ = 0;
  double playing_share_ = 0;
  std::optional<uint64_t> system_clip_count_;  ///< Before a sweep through the computer's equalizer.
  Setup setup_;
  MeasuredOutput output_;
  bool is_check_ = false;
  std::optional<size_t> seat_;
  std::optional<LevelCheck> level_;
  std::vector<std::string> complaints_;  ///< Of the last run. The next one withdraws them.
  Background<Take> analysis_;
};

/// What the level check found, with the way out.
std::string level_advice(const LevelCheck& check);

}  // namespace twiddle
