#include "cli/commands.h"
#include "cli/eq_options.h"
#include "cli/file_options.h"
#include "engine/equalize_file.h"

namespace twiddle::cli {
namespace {

class EqCommand final : public Command {
  Manual manual() const override {
    return {"eq",
            "Equalize a file, or many into a folder",
            {"twiddle eq song.flac out.flac --preset headphones.txt",
             "twiddle eq talk.mp3 talk.wav --preset speech --format 16",
             "twiddle eq Album/ Phone/Album/ --preset headphones.txt --headroom --type opus"}};
  }

  void declare(Flags& flags) override {
    files_.declare_paths(flags);
    eq_.declare_preset(flags).is_required = true;
    eq_.declare_reading(flags);
    flags.toggle("--align", "Take out an impulse response's delay, up to its main peak", aligns_);
    flags.toggle("--tail", "Let an impulse response ring out after the end", rings_out_);
    files_.declare_output(flags);
  }

  void run() override {
    files_.check();
    const LoadedPreset loaded = eq_.load();
    for (const std::filesystem::path& file : loaded.files) files_.spare(file);
    files_.run(equalizer_treatment({.preset = loaded.preset,
                                    .phase = eq_.phase.value_or(Phase::kMinimum),
                                    .aligns = aligns_,
                                    .rings_out = rings_out_}));
  }

  FileOptions files_;
  EqOptions eq_;
  bool aligns_ = false;
  bool rings_out_ = false;
};

}  // namespace

std::unique_ptr<Command> eq_command() {
  return std::make_unique<EqCommand>();
}

}  // namespace twiddle::cli
