#include <fmt/core.h>

#include "base/csv.h"
#include "base/paths.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/live_take.h"
#include "cli/plot_option.h"
#include "cli/table.h"
#include "formats/curves/microphone_file.h"
#include "formats/curves/take_files.h"
#include "measure/decay.h"

namespace twiddle::cli {
namespace {

/// A terminal gets third octaves.
void print_take(const Take& take) {
  const bool is_short = results_go_to_terminal();
  const int decimals = is_short ? 1 : 3;
  Table table({"frequency_hz", "level_db", "phase_deg", "noise_db", "thd_percent"});
  for (const ResponseRow& row : is_short ? third_octave_rows(take.rows) : take.rows) {
    table.add({number_cell(row.frequency_hz, is_short ? 0 : 3), number_cell(row.level_db, decimals),
               number_cell(row.phase_deg, decimals - 1), number_cell(row.noise_db, decimals - 1),
               number_cell(row.thd_percent, decimals + 1)});
  }
  table.finish();
}

void print_decay(std::span<const BandDecay> bands) {
  Table table({"frequency_hz", "edt_s", "t20_s", "t30_s", "c50_db"});
  for (const BandDecay& band : bands) {
    table.add({number_cell(band.frequency_hz, 0), number_cell(band.edt_seconds, 3),
               number_cell(band.t20_seconds, 3), number_cell(band.t30_seconds, 3),
               number_cell(band.c50_db, 2)});
  }
  table.finish();
  if (std::ranges::none_of(bands, [](const BandDecay& band) { return band.t20_seconds.has_value(); }))
    note("a time is empty where the sound dies away too fast to time, or meets the noise too soon");
}

CurvePicture take_picture(const Take& take, const std::string& title) {
  PictureCurve noise{.name = "Noise", .style = PictureCurve::Style::kFaint};
  PictureCurve level{.name = "Level"};
  for (const ResponseRow& row : take.rows) {
    if (row.noise_db) noise.add(row.frequency_hz, row.noise_db);
    level.add(row.frequency_hz, row.level_db);
  }
  return {.title = title, .curves = noise.points.empty() ? std::vector{level} : std::vector{noise, level}};
}

CurvePicture decay_picture(std::span<const BandDecay> bands, const std::string& title) {
  std::vector<PictureCurve> curves{{.name = "EDT"}, {.name = "T20"}, {.name = "T30"}};
  for (const BandDecay& band : bands) {
    curves[0].add(band.frequency_hz, band.edt_seconds);
    curves[1].add(band.frequency_hz, band.t20_seconds);
    curves[2].add(band.frequency_hz, band.t30_seconds);
  }
  return {.title = title, .curves = curves, .unit = "s", .least_span = 0.4};
}

class MeasureCommand final : public Command {
  Manual manual() const override {
    return {"measure",
            "Measure a speaker and its room with a sweep",
            {"twiddle measure --speaker 2 --mic-cal umik.txt > right.csv",
             "twiddle measure --preset correction.txt --plot after.png",
             "twiddle measure recording.m4a --smoothing 6 --plot room.png",
             "twiddle measure recording.wav -o impulse.wav > room.csv",
             "twiddle measure impulse.wav --impulse --decay"}};
  }

  void declare(Flags& flags) override {
    flags.add({"RECORDING", "FILE",
               "A recording of what twiddle sweep writes, or - for standard input. Without one, the sweep "
               "plays now."},
              [this](const std::string& name) {
                // As from an unset variable in a script, which must not set off a sweep.
                if (name.empty()) throw UsageError("the name is empty");
                recording_ = name;
              });
    flags.toggle("--impulse", "The file is an impulse response already", is_impulse_);
    flags.toggle("--decay", "Print reverberation times in octave bands", wants_decay_);
    flags.number({"--smoothing", "N", "Smooth over 1/N octave (48)"}, smoothing_, 1, kRowsPerOctave);
    flags.number({"--channel", "N", "The microphone's channel, counted from 1 (1)"}, channel_, 1, 1024);
    flags.text({"--mic-cal", "FILE", "The microphone's calibration file, whose response is taken out"},
               microphone_file_);
    flags.number(
        {"--level", "DB", "The sweep's peak level in dBFS (-20), or for a recording as it was written (-12)"},
        level_db_, kSoftestSweepDb, kLoudestSweepDb);
    live_.declare(flags);
    flags.text({"-o", "OUT.wav", "Save the impulse response"}, impulse_file_);
    plot_.declare(flags);
    flags.force(if_exists_);
  }

  void run() override {
    check_flags();
    check_impulse_file();
    plot_.open(if_exists_);
    TakeOptions options{.sweep_level_db = level_db_.value_or(is_live() ? kSafeSweepDb : kSweepFileDb),
                        .smoothing_per_octave = smoothing_.value_or(kRowsPerOctave)};
    if (!microphone_file_.empty()) options.microphone = read_microphone_file(microphone_file_);
    if (is_live()) return measure_live(options);
    report(read_take(options), recording_ == "-" ? "Standard input" : recording_.filename().string());
  }

  bool is_live() const { return recording_.empty(); }

  void measure_live(TakeOptions options) {
    const LoadedPreset loaded = live_.eq.load();
    require_not_an_input(impulse_file_, loaded.files);
    const ProbeRecording recording = record_sweep(live_, loaded.preset, options.sweep_level_db, channel_ - 1);
    options.known_dropouts = recording.dropouts;
    report(take_of_sweep(recording.samples, recording.rate_hz, options),
           fmt::format("{}, speaker {}", recording.output_name, live_.speaker.value_or(1)));
  }

  void check_flags() const {
    if (is_live() && is_impulse_) throw UsageError("--impulse needs a file.");
    if (const std::string flag = live_.given_flag(); !is_live() && !flag.empty())
      throw UsageError(fmt::format("{} is for a sweep that plays now, and cannot go with a file.", flag));
    if (is_impulse_ && level_db_) throw UsageError("--level is the sweep's, and cannot go with --impulse.");
    if (wants_decay_ && smoothing_)
      throw UsageError("--decay has octave bands, and cannot go with --smoothing.");
    if (!impulse_file_.empty() && impulse_file_ != "-" && !has_extension(impulse_file_, {".wav"}))
      throw UsageError("-o writes a WAV file, so its name must end in .wav");
  }

  /// Before the work, so that no take is made in vain.
  void check_impulse_file() const {
    if (impulse_file_.empty()) return;
    require_not_an_input(impulse_file_, {recording_, microphone_file_});
    const OutputFile trial(impulse_file_, if_exists_);
  }

  Take read_take(const TakeOptions& options) const {
    return is_impulse_ ? read_impulse_take(recording_, channel_ - 1, options)
                       : read_sweep_take(recording_, channel_ - 1, options);
  }

  void report(const Take& take, const std::string& title) {
    if (!impulse_file_.empty()) write_impulse_take(take, impulse_file_, if_exists_);
    const bool prints = !is_standard_output(impulse_file_);
    if (wants_decay_) {
      const std::vector<BandDecay> bands = decay_by_octave(take.impulse_response, take.rate_hz);
      plot_.write(decay_picture(bands, title));
      if (prints) print_decay(bands);
    } else {
      plot_.write(take_picture(take, title));
      if (prints) print_take(take);
    }
    flush_results();
    if (!impulse_file_.empty() && !microphone_file_.empty())
      note("the saved impulse response still holds the microphone's own response");
    if (!is_impulse_ && !take.drift_ppm && take.doubts.empty())
      note(
          "the timing chirps were not heard, as with a subwoofer, so the drift between the clocks is "
          "unknown");
    for (const std::string& doubt : take.doubts) warn(doubt);
  }

  std::filesystem::path recording_;
  std::filesystem::path microphone_file_;
  std::filesystem::path impulse_file_;
  bool is_impulse_ = false;
  bool wants_decay_ = false;
  std::optional<int> smoothing_;
  size_t channel_ = 1;
  std::optional<double> level_db_;
  LiveTakeOptions live_;
  PlotOption plot_;
  IfExists if_exists_ = IfExists::kRefuse;
};

}  // namespace

std::unique_ptr<Command> measure_command() {
  return std::make_unique<MeasureCommand>();
}

}  // namespace twiddle::cli
