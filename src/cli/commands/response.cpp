#include <fmt/core.h>

#include "base/csv.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/eq_options.h"
#include "cli/plot_option.h"
#include "cli/table.h"
#include "formats/presets/preset_resolver.h"
#include "formats/presets/response_export.h"

namespace twiddle::cli {
namespace {

constexpr int kThirdOctaveSteps = 30;
constexpr int kFineResponseSteps = 960;

/// 20 Hz to 20 kHz, or to just below half the rate.
std::vector<double> response_frequencies_hz(double rate_hz, int steps) {
  std::vector<double> frequencies_hz;
  for (int step = 0; step <= steps; ++step) {
    const double hz =
        std::round(1000 * kLowestAudibleHz *
                   std::pow(kHighestAudibleHz / kLowestAudibleHz, static_cast<double>(step) / steps)) /
        1000;
    if (hz < rate_hz / 2) frequencies_hz.push_back(hz);
  }
  return frequencies_hz;
}

class ResponseCommand final : public Command {
  Manual manual() const override {
    return {"response",
            "Print the response that a preset really has, or write it for other programs",
            {"twiddle response headphones.txt --rate 44100 > response.csv",
             "twiddle response headphones.txt -o headphones.wav --rate 44100"}};
  }

  void declare(Flags& flags) override {
    flags.add({"P", "PRESET", "A preset, an impulse response, or the name of a built-in preset"},
              [this](const std::string& typed) { eq_.presets.insert(eq_.presets.begin(), typed); });
    eq_.declare_preset(flags);
    flags.number({"--rate", "HZ", "The sample rate (48000)"}, rate_hz_, kLowestEqRateHz, kHighestEqRateHz);
    flags.number({"--channel", "N", "The channel, from 1, in the order L R C LFE RL RR SL SR (1)"}, channel_,
                 1, kMaxEqChannels);
    flags.number({"--from", "N", "The one input that sounds, for a preset that mixes (all alike)"}, from_, 1,
                 kMaxEqChannels);
    eq_.declare_reading(flags);
    flags.text({"-o,--output", "OUT", "Write an impulse response (.wav) or one GraphicEQ line (.txt)"},
               output_);
    plot_.declare(flags);
    flags.force(if_exists_);
  }

  void run() override {
    if (eq_.presets.empty()) throw UsageError("response needs a preset. See twiddle response --help.");
    const std::string extension = lower_case(output_.extension().string());
    if (!output_.empty() && output_ != "-" && extension != ".wav" && extension != ".txt")
      throw UsageError(
          "-o writes a .wav file with an impulse response, or a .txt file with a GraphicEQ line.");
    plot_.open(if_exists_);
    const LoadedPreset loaded = eq_.load();
    require_not_an_input(output_, loaded.files);
    EqSettings settings = eq_.settings_for(loaded.preset);
    settings.headroom = false;
    const size_t channels = std::max(channel_, from_.value_or(1)) <= 2 ? 2 : kMaxEqChannels;
    const EqDesign design =
        StreamDesigner(SoundLayout(rate_hz_, default_speakers(channels)), EqDesigner::Use::kFile)
            .design(settings);
    for (const std::string& warning : design.report.warnings) warn(warning);
    if (plot_.is_wanted()) plot_response(design);
    if (output_.empty()) return print_response(design);

    for (const std::string& text : extension == ".txt"
                                       ? write_graphic_eq(design, channel_ - 1, output_, if_exists_)
                                       : write_impulse_response(design, output_, if_exists_))
      note(text);
  }

  /// The chosen channel's gain, as a function of frequency.
  auto gain_of(const EqDesign& design) const {
    const size_t output = channel_ - 1;
    std::vector<float> inputs(design.filters.room->channels, from_ ? 0 : 1);
    if (from_) inputs[*from_ - 1] = 1;
    return [room = FrequencyResponse(taps_for_sound(*design.filters.room, output, inputs), rate_hz_),
            tone = FrequencyResponse(design.filters.tone->at(output, output), rate_hz_)](double hz) {
      return room.at(hz) * tone.at(hz);
    };
  }

  void plot_response(const EqDesign& design) {
    const auto gain_at = gain_of(design);
    PictureCurve curve;
    for (const double hz : response_frequencies_hz(rate_hz_, kFineResponseSteps))
      curve.add(hz, amplitude_to_db(std::abs(gain_at(hz))));
    std::string title;
    for (const auto& preset : eq_.presets)
      title.append(title.empty() ? "" : " + ").append(std::filesystem::path(preset).filename());
    plot_.write({.title = title, .curves = {curve}, .most_span = 60});
  }

  void print_response(const EqDesign& design) const {
    const auto delay_seconds = static_cast<double>(design.report.delay_frames) / rate_hz_;
    if (delay_seconds > 0)
      note(fmt::format("the phase leaves out the filter's delay of {:.2f} ms, as equalized files do",
                       1000 * delay_seconds));

    const auto gain_at = gain_of(design);
    const int steps = results_go_to_terminal() ? kThirdOctaveSteps : kFineResponseSteps;
    Table table({"frequency_hz", "gain_db", "phase_deg"});
    for (const double hz : response_frequencies_hz(rate_hz_, steps)) {
      const std::complex<double> gain = gain_at(hz) * std::polar(1.0, kTwoPi * hz * delay_seconds);
      table.add({number_cell(hz, 3), number_cell(amplitude_to_db(std::abs(gain)), 4),
                 number_cell(std::arg(gain) * 180 / kPi, 3)});
    }
    table.finish();
  }

  EqOptions eq_;
  size_t rate_hz_ = 48000;
  size_t channel_ = 1;
  std::optional<size_t> from_;
  std::filesystem::path output_;
  PlotOption plot_;
  IfExists if_exists_ = IfExists::kRefuse;
};

}  // namespace

std::unique_ptr<Command> response_command() {
  return std::make_unique<ResponseCommand>();
}

}  // namespace twiddle::cli
