#include "cli/commands.h"
#include "cli/console.h"
#include "cli/foreground_system.h"
#include "cli/noise_options.h"
#include "cli/output_options.h"
#include "cli/sound_source.h"
#include "cli/terminal_player.h"

namespace twiddle::cli {
namespace {

class LiveCommand final : public Command {
  Manual manual() const override {
    return {"live",
            "Equalize the input, or all that the computer plays",
            {"twiddle live --system --preset headphones.txt", "twiddle live --preset speech --buffer 256",
             "twiddle live --denoise"}};
  }

  void declare(Flags& flags) override {
    eq_.declare_preset(flags);
    flags.toggle("--system", "Equalize all other programs instead of the input", takes_system_);
    eq_.declare_reading(flags);
    eq_.declare_no_headroom(flags);
    noise_.declare_switch(flags);
    noise_.declare(flags, false);
    source_.declare_live(flags);
    declare_output(flags, route_);
  }

  void run() override {
    if (takes_system_ && noise_.is_on)
      throw UsageError("noise is reduced on the input, and not with --system");
    if (eq_.presets.empty() && !noise_.is_on)
      throw UsageError(takes_system_ ? "--preset is required with --system"
                                     : "--preset is required, unless --denoise is given");
    source_.check();
    if (takes_system_ && (source_.demo || !source_.input.empty()))
      throw UsageError("choose one source: --system, --input or --demo");
    if (takes_system_) {
      run_system_in_foreground(eq_, source_, route_.output_device);
      return;
    }
    route_.source = source_.demo ? Source::kDemo : Source::kInput;
    route_.input_device = source_.input;
    route_.monitors = true;
    if (source_.channel) route_.monitored_channel = *source_.channel - 1;
    const DenoiseSettings denoising = noise_.load();
    TerminalPlayer player(eq_, source_.duration_seconds);
    player.reduce_noise(denoising);
    player.pass_live_sound(route_, [&](const StreamInfo& input) {
      source_.channel_index(input.format.channels, input.device_name);
      note("a microphone near the speakers will howl: use headphones");
    });
  }

  SourceOptions source_;
  EqOptions eq_;
  NoiseOptions noise_;
  Route route_;
  bool takes_system_ = false;
};

}  // namespace

std::unique_ptr<Command> live_command() {
  return std::make_unique<LiveCommand>();
}

}  // namespace twiddle::cli
