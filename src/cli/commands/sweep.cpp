#include "measure/sweep.h"

#include "cli/commands.h"
#include "cli/console.h"
#include "formats/audio/audio_writer.h"

namespace twiddle::cli {
namespace {

class SweepCommand final : public Command {
  Manual manual() const override {
    return {"sweep",
            "Write the test signal, to play from any device and record for twiddle measure",
            {"twiddle sweep sweep.wav", "twiddle sweep sweep.flac --rate 44100"}};
  }

  void declare(Flags& flags) override {
    flags.text({"OUT", "FILE", "The audio file to write, or - for WAV on standard output"}, output_)
        .is_required = true;
    flags.number({"--rate", "HZ", "The sample rate (48000)"}, rate_hz_, 8000, 384000);
    flags.number({"--level", "DB", "The sweep's peak level in dBFS (-12); give measure the same"}, level_db_,
                 kSoftestSweepDb, kLoudestSweepDb);
    flags.force(if_exists_);
  }

  void run() override {
    AudioInfo sound{.format = {static_cast<double>(rate_hz_), 1},
                    .speakers = default_speakers(1),
                    .sample_format = SampleFormat::kInt24};
    const AudioEncoding encoding = choose_encoding(output_, sound, false);
    sound.format.rate_hz = encoding.rate_hz;
    AudioWriter writer(output_, sound, encoding, {.if_exists = if_exists_});
    writer.write(sweep_signal(encoding.rate_hz, level_db_));
    writer.finish();
    for (const std::string& text : encoding.notes) note(text);
  }

  std::filesystem::path output_;
  size_t rate_hz_ = 48000;
  double level_db_ = kSweepFileDb;
  IfExists if_exists_ = IfExists::kRefuse;
};

}  // namespace

std::unique_ptr<Command> sweep_command() {
  return std::make_unique<SweepCommand>();
}

}  // namespace twiddle::cli
