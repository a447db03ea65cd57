#include <fmt/core.h>

#include "base/output_file.h"
#include "cli/commands.h"
#include "cli/file_options.h"
#include "cli/noise_options.h"
#include "engine/denoise_file.h"

namespace twiddle::cli {
namespace {

class DenoiseCommand final : public Command {
  Manual manual() const override {
    return {
        "denoise",
        "Reduce steady noise in a file",
        {"twiddle denoise talk.wav clean.wav", "twiddle denoise talk.wav clean.wav --noise 0:2 --reduce 12",
         "twiddle denoise Takes/ Clean/ --noise room.wav"}};
  }

  void declare(Flags& flags) override {
    files_.declare_paths(flags);
    noise_.declare(flags, true);
    flags.toggle("--removed", "Write what is taken away, to hear whether it holds more than noise",
                 writes_removed_);
    files_.declare_output(flags);
  }

  void run() override {
    files_.check();
    files_.spare(noise_.file);
    // A span is learnt in each input, and a recording only once.
    const DenoiseSettings shared = noise_.span ? DenoiseSettings() : noise_.load();
    files_.run_each([&](const std::filesystem::path& input, const OnProgress& on_progress) {
      require_not_an_input(files_.output(), {input});  // What is taken away cannot be put back.
      DenoiseSettings settings{true, shared.noise, noise_.reduce_db, writes_removed_};
      if (noise_.span)
        settings.noise = std::make_shared<NoiseProfile>(noise_in_span(input, *noise_.span, on_progress));
      return denoise_treatment(input, settings, on_progress);
    });
  }

  FileOptions files_;
  NoiseOptions noise_;
  bool writes_removed_ = false;
};

}  // namespace

std::unique_ptr<Command> denoise_command() {
  return std::make_unique<DenoiseCommand>();
}

}  // namespace twiddle::cli
