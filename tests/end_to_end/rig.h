#pragma once

#include <list>
#include <memory>
#include <optional>
#include <vector>

#include "end_to_end/server_setup.h"
#include "support/process.h"
#include "support/signals.h"

namespace twiddle::test {

/// A private sound server with null sinks. What is played into `room` reaches the source `mic`, and
/// `speakers` can be recorded; those two are the defaults.
class SoundRig {
public:
  explicit SoundRig(decltype(&set_up_pulseaudio) set_up = &set_up_pulseaudio);

  /// One that runs is ended first.
  void start_server();
  void signal_server(int number);

  std::unique_ptr<Process> start(const Words& words) const {
    return std::make_unique<Process>(words, environment);
  }
  std::unique_ptr<Process> start_twiddle(Words arguments) const;
  std::string pactl(Words arguments) const;

  /// Plays a steady tone in stereo for as long as the process is kept.
  std::unique_ptr<Process> play_tone(double hz, double level_db, const std::string& sink = "room") const;

  /// Starts to record a sink; see samples_of().
  std::unique_ptr<Process> record(const std::string& sink = "speakers") const;

  /// The left channel so far, at 48 kHz.
  static std::vector<float> samples_of(const Process& recorder);

  /// Waits until the speakers play that tone at that level, and returns the level that was last heard.
  double await_tone(double hz, double level_db, double seconds = 8,
                    const std::string& sink = "speakers") const;

  Scratch files;
  Environment environment;

private:
  std::vector<ServerProgram> programs_;
  std::list<Process> servers_;
};

/// A private display, with its pixels within reach.
class DisplayRig {
public:
  struct Picture {
    int width = 0;
    int height = 0;
    std::string pixels;
    int brightness(int x, int y) const;
  };

  static constexpr int kWidth = 1280;
  static constexpr int kHeight = 800;

  /// Adds itself to the rig's environment.
  explicit DisplayRig(SoundRig& rig, const Words& options = {});

  Picture picture() const;
  void await_window() const;

  /// Real mouse and key events.
  void xdotool(Words arguments) const;

private:
  SoundRig& rig_;
  std::optional<Process> server_;
};

}  // namespace twiddle::test
