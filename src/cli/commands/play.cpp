#include "cli/commands.h"
#include "cli/noise_options.h"
#include "cli/output_options.h"
#include "cli/terminal_player.h"
#include "engine/album_plan.h"

namespace twiddle::cli {
namespace {

class PlayCommand final : public Command {
  Manual manual() const override {
    return {"play",
            "Play files through the equalizer",
            {"twiddle play song.flac --preset headphones.txt", "twiddle play Album/ encore.mp3"}};
  }

  void declare(Flags& flags) override {
    Flag& files = flags.add({"FILE", "FILE", "Audio files or folders, played in turn with no gap"},
                            [this](const std::string& name) { files_.emplace_back(name); });
    files.is_required = files.repeats = true;
    eq_.declare_preset(flags);
    eq_.declare_reading(flags);
    eq_.declare_no_headroom(flags);
    noise_.declare_switch(flags);
    noise_.declare(flags, true);
    declare_output(flags, route_);
    flags.number({"--duration", "S", "Stop after this many seconds"}, duration_seconds_, 0.001, 1e8);
  }

  void run() override {
    route_.set_queue(tracks_among(files_));
    // Each buffer wakes three threads, and here no hand on a control waits to be heard.
    if (!route_.buffer_frames) route_.buffer_frames = kMostBufferFrames;
    const DenoiseSettings denoising = noise_.load(route_.queue().front());
    TerminalPlayer player(eq_, duration_seconds_);
    player.reduce_noise(denoising);
    player.play_files(route_);
  }

  std::vector<std::filesystem::path> files_;
  EqOptions eq_;
  NoiseOptions noise_;
  Route route_;
  std::optional<double> duration_seconds_;
};

}  // namespace

std::unique_ptr<Command> play_command() {
  return std::make_unique<PlayCommand>();
}

}  // namespace twiddle::cli
