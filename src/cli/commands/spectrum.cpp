#include "cli/commands.h"
#include "cli/console.h"
#include "cli/live_screen.h"
#include "cli/table.h"
#include "cli/terminal_spectrum.h"
#include "formats/csv.h"

namespace twiddle::cli {
namespace {

class SpectrumCommand final : public Command {
  Manual manual() const override {
    return {"spectrum",
            "Measure the average spectrum of a file or the input",
            {"twiddle spectrum song.flac > spectrum.csv"}};
  }

  void declare(Flags& flags) override {
    flags.text({"FILE", "FILE", "An audio file; with none, the input"}, source_.file);
    source_.declare_live(flags);
    flags.number({"--fft", "N", "Length of a frame, any from 16 to 1048576 (8192)"}, options_.fft_size,
                 kLeastFftSize, kMostFftSize);
    flags.number({"--overlap", "PERCENT", "How far frames overlap (50)"}, options_.overlap_percent, 0, 99);
    flags.choice({"--window", "NAME", "The window"}, options_.window, kWindowShapes);
  }

  void run() override {
    const std::unique_ptr<SoundSource> source = SoundSource::open(source_);
    const Spectrum spectrum = measure_spectrum(*source, options_);
    if (results_go_to_terminal()) return LiveScreen().draw(spectrum_chart(spectrum, source->name()));
    Table table({"frequency_hz", "level_db"});
    for (size_t k = 0; k < spectrum.power.size(); ++k) {
      table.add({number_cell(k * spectrum.bin_hz(), 6), number_cell(power_to_db(spectrum.power[k]), 4)});
    }
  }

  SourceOptions source_;
  SpectrumOptions options_;
};

}  // namespace

std::unique_ptr<Command> spectrum_command() {
  return std::make_unique<SpectrumCommand>();
}

}  // namespace twiddle::cli
