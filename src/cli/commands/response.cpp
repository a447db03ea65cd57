#include <fmt/core.h>

#include "base/csv.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/eq_options.h"
#include "cli/table.h"

namespace twiddle::cli {
namespace {

/// 20 Hz to 20 kHz, or to just below half the rate. A terminal gets third octaves.
std::vector<double> response_frequencies_hz(double rate_hz) {
  const int steps = results_go_to_terminal() ? 30 : 960;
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
            "Print the response of the filter that a preset really gets",
            {"twiddle response headphones.txt --rate 44100 > response.csv"}};
  }

  void declare(Flags& flags) override {
    flags.text({"P", "PRESET", "A preset file, or the name of a built-in one"}, eq_.preset).is_required =
        true;
    flags.number({"--rate", "HZ", "The sample rate (48000)"}, rate_hz_, kLowestEqRateHz, kHighestEqRateHz);
    flags.number({"--channel", "N", "The channel, from 1, in the order L R C LFE RL RR SL SR (1)"}, channel_,
                 1, kMaxEqChannels);
    eq_.declare_reading(flags);
  }

  void run() override {
    EqSettings settings = eq_.settings_for(eq_.load().preset);
    settings.headroom = false;
    const EqDesign design =
        EqDesigner(rate_hz_, default_speakers(channel_ <= 2 ? 2 : kMaxEqChannels), EqDesigner::Use::kFile)
            .design(settings);
    for (const std::string& warning : design.report.warnings) warn(warning);
    const auto delay_seconds = static_cast<double>(design.report.delay_frames) / rate_hz_;
    if (delay_seconds > 0)
      note(fmt::format("the phase leaves out the filter's delay of {:.2f} ms, as equalized files do",
                       1000 * delay_seconds));

    const FrequencyResponse room((*design.filters.room)[channel_ - 1], rate_hz_);
    const FrequencyResponse tone((*design.filters.tone)[channel_ - 1], rate_hz_);
    Table table({"frequency_hz", "gain_db", "phase_deg"});
    for (const double hz : response_frequencies_hz(rate_hz_)) {
      const std::complex<double> gain =
          room.at(hz) * tone.at(hz) * std::polar(1.0, kTwoPi * hz * delay_seconds);
      table.add({number_cell(hz, 3), number_cell(amplitude_to_db(std::abs(gain)), 4),
                 number_cell(std::arg(gain) * 180 / kPi, 3)});
    }
    table.finish();
  }

  EqOptions eq_;
  size_t rate_hz_ = 48000;
  size_t channel_ = 1;
};

}  // namespace

std::unique_ptr<Command> response_command() {
  return std::make_unique<ResponseCommand>();
}

}  // namespace twiddle::cli
