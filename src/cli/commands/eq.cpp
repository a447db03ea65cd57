#include <fmt/core.h>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/eq_options.h"
#include "cli/progress.h"
#include "engine/equalize_file.h"

namespace twiddle::cli {
namespace {

constexpr std::array<Named<SampleFormat>, 3> kOutputFormats{{
    {SampleFormat::kInt16, "16", "16 bits"},
    {SampleFormat::kInt24, "24", "24 bits"},
    {SampleFormat::kFloat, "float", "Float"},
}};

class EqCommand final : public Command {
  Manual manual() const override {
    return {"eq",
            "Equalize a file",
            {"twiddle eq song.flac out.flac --preset headphones.txt",
             "twiddle eq talk.mp3 talk.wav --preset speech --format 16"}};
  }

  void declare(Flags& flags) override {
    flags.text({"IN", "FILE", "The audio file to read"}, job_.input).is_required = true;
    flags.text({"OUT", "FILE", "The file to write: .wav .flac .aiff .rf64 .caf .ogg .opus .mp3"}, job_.output)
        .is_required = true;
    eq_.declare_preset(flags).is_required = true;
    eq_.declare_reading(flags);
    flags.choice({"--format", "KIND", "The samples, if not as in the input"}, job_.sample_format,
                 kOutputFormats);
    flags.toggle("--headroom", "Lower the gain as far as needed to avoid clipping", job_.avoids_clipping);
    flags.force(job_.if_exists);
  }

  void run() override {
    job_.preset = eq_.load().preset;
    job_.phase = eq_.phase.value_or(Phase::kMinimum);
    const EqFileResult result = equalize_file(
        job_, [&](std::optional<double> share) { report_progress(job_.input.string(), share); });
    for (const std::string& warning : result.warnings) warn(warning);
    if (result.lowered_db > 0) note(fmt::format("gain lowered by {:.2f} dB for headroom", result.lowered_db));
    if (result.clipped_samples > 0) {
      warn(fmt::format(
          "{} samples {}, by up to {:.2f} dB. Add --headroom to lower the gain as needed.",
          result.clipped_samples,
          result.keeps_overload ? "lie beyond full scale and will clip when played" : "are clipped",
          result.peak_db));
    }
  }

  EqFileJob job_;
  EqOptions eq_;
};

}  // namespace

std::unique_ptr<Command> eq_command() {
  return std::make_unique<EqCommand>();
}

}  // namespace twiddle::cli
