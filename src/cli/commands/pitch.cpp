#include <fmt/core.h>

#include "base/csv.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/live_screen.h"
#include "cli/plot_option.h"
#include "cli/sound_source.h"
#include "cli/table.h"
#include "cli/tuning_options.h"
#include "store/piano_file.h"
#include "tuner/instruments.h"
#include "tuner/pitch_tracker.h"
#include "tuner/tuning.h"

namespace twiddle::cli {
namespace {

std::string needle(double cents) {
  constexpr int kHalfWidth = 25;
  const long place = std::lround(std::clamp(cents / 2, -1.0 * kHalfWidth, 1.0 * kHalfWidth));
  std::string text = "♭ ";
  for (int i = -kHalfWidth; i <= kHalfWidth; ++i)
    text += i == place ? "█" : i == 0 ? "┃" : i % 5 == 0 ? "┼" : "─";
  return text + " ♯";
}

/// A leap is a new note, and no line leads to it.
void extend_trace(PictureCurve& trace, const PitchReading& reading) {
  if (!reading.pitch) return trace.add(reading.time_seconds, std::nullopt);
  const double hz = reading.pitch->frequency_hz;
  if (!trace.points.empty() &&
      std::abs(cents_between(trace.points.back().y.value_or(hz), hz)) > kPitchLeapCents)
    trace.add(reading.time_seconds, std::nullopt);
  trace.add(reading.time_seconds, hz);
}

class PitchCommand final : public Command {
  Manual manual() const override {
    return {"pitch",
            "Tune an instrument, or trace the pitch of a file",
            {"twiddle pitch --instrument guitar",
             "twiddle pitch song.flac --a4 415 --temperament vallotti > pitch.csv"}};
  }

  void declare(Flags& flags) override {
    flags.text({"FILE", "FILE", "An audio file; with none, the input"}, source_.file);
    source_.declare_live(flags);
    tuning_options_.declare(flags);
    flags.text(
        {"--piano", "TUNING.toml", "Tune to the curve of a piano, from the window or the piano command"},
        piano_file_);
    std::vector<std::string> keys(kInstruments.size());
    std::ranges::transform(kInstruments, keys.begin(), &Instrument::key);
    flags
        .add({"--instrument", "NAME", "Your own strings, as in D2,A2,D3; or " + Flags::list_of(keys)},
             [this, keys](const std::string& typed) {
               const auto strings = strings_of(lower_case(typed));
               if (!strings)
                 throw UsageError(fmt::format("cannot be {}. Give notes such as D2,A2,D3, or choose {}.",
                                              quoted_excerpt(typed), Flags::list_of(keys)));
               tuning_.strings = *strings;
             })
        .choices = keys;
    flags.number(
        {"--transpose", "SEMITONES", "Name notes this much higher than they sound: 2 for B flat instruments"},
        tuning_.transposition, -24, 24);
    flags.choice({"--names", "KIND", "How notes are spelled"}, spelling_, kNoteSpellings);
    flags.number({"--ppm", "PPM", "How much too fast the sound card's clock runs"}, clock_ppm_, -2000, 2000);
    plot_.declare(flags);
    flags.force(if_exists_);
  }

  void run() override {
    tuning_options_.apply_to(tuning_);
    if (piano_file_) {
      if (tuning_options_.is_any_given() || !tuning_.strings.empty())
        throw UsageError(
            "--piano sets every target, so it cannot go with --a4, --temperament, --root or --instrument");
      const StoredPiano stored = read_piano(*piano_file_);
      if (!can_fit(stored.piano))
        warn(fmt::format("{} has too few keys measured, so its curve is partly a usual piano's",
                         *piano_file_));
      piano_ = stored.curve;
    }
    source_.fills_gaps = true;
    plot_.open(if_exists_);
    const std::unique_ptr<SoundSource> source = SoundSource::open(source_);
    PitchTracker tracker(source->format(), clock_ppm_);
    std::optional<Table> table;
    if (!source->is_live() || !results_go_to_terminal()) {
      table.emplace(std::vector<std::string>{"time_s", "frequency_hz", "note", "cents", "target_hz",
                                             "level_db", "inharmonicity"});
    }
    LiveScreen screen;
    PictureCurve trace;
    for (std::span<const float> frames = source->next(); !frames.empty(); frames = source->next()) {
      tracker.push(frames, [&](const PitchReading& reading) {
        if (plot_.is_wanted()) extend_trace(trace, reading);
        if (table) return table->add(row_of(reading));
        if (screen.is_due())
          screen.draw({printable(source->name()) + "  ·  Ctrl-C stops", "", headline_of(reading),
                       needle_of(reading)});
      });
      if (source->is_live()) flush_results();
    }
    if (table) table->finish();
    plot_.write({.title = std::filesystem::path(source->name()).filename(),
                 .curves = {std::move(trace)},
                 .across = CurvePicture::Across::kSeconds,
                 .is_pitch = true});
  }

  Target nearest_target(double hz) const {
    if (!piano_) return tuning_.nearest_target(hz);
    const int key = piano_->nearest_key(hz);
    return {key + tuning_.transposition, piano_->target_hz(key)};
  }

  std::vector<std::string> row_of(const PitchReading& reading) const {
    if (!reading.pitch) return {number_cell(reading.time_seconds, 5), "", "", "", "", "", ""};
    const double hz = reading.pitch->frequency_hz;
    const Target target = nearest_target(hz);
    return {number_cell(reading.time_seconds, 5),
            number_cell(hz, 6),
            name_note(target.note, spelling_).in_ascii(),
            number_cell(cents_between(target.frequency_hz, hz), 4),
            number_cell(target.frequency_hz, 6),
            number_cell(amplitude_to_db(reading.pitch->amplitude), 1),
            number_cell(reading.pitch->inharmonicity, 8)};
  }

  std::string headline_of(const PitchReading& reading) const {
    if (!reading.pitch) return fmt::format("  {}", advice_for(reading.hindrance));
    const Target target = nearest_target(reading.pitch->frequency_hz);
    const double cents = cents_between(target.frequency_hz, reading.pitch->frequency_hz);
    const int true_note = piano_ ? target.note : tuning_.nearest_note(reading.pitch->frequency_hz).note;
    return fmt::format("  {:<6}{:+7.1f} cents {:10.2f} Hz   {}{}", name_note(true_note, spelling_).shown(),
                       cents, reading.pitch->frequency_hz,
                       std::abs(cents) <= 2 ? "in tune"
                       : cents < 0          ? "tune up"
                                            : "tune down",
                       true_note == target.note ? "" : " to " + name_note(target.note, spelling_).shown());
  }

  std::string needle_of(const PitchReading& reading) const {
    if (!reading.pitch) return "";
    return needle(
        cents_between(nearest_target(reading.pitch->frequency_hz).frequency_hz, reading.pitch->frequency_hz));
  }

  SourceOptions source_;
  TuningOptions tuning_options_;
  Tuning tuning_;
  std::optional<std::string> piano_file_;
  std::optional<PianoCurve> piano_;
  Spelling spelling_ = Spelling::kSharps;
  double clock_ppm_ = 0;
  PlotOption plot_;
  IfExists if_exists_ = IfExists::kRefuse;
};

}  // namespace

std::unique_ptr<Command> pitch_command() {
  return std::make_unique<PitchCommand>();
}

}  // namespace twiddle::cli
