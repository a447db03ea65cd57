#include "piano/piano.h"

#include <fmt/core.h>

#include "base/csv.h"
#include "base/small_file.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/plot_option.h"
#include "cli/sound_source.h"
#include "cli/stop.h"
#include "cli/table.h"
#include "cli/tuning_options.h"
#include "engine/album_plan.h"
#include "piano/key_measure.h"
#include "store/piano_file.h"

namespace twiddle::cli {
namespace {

/// A bass note is over by then; a longer file is something else.
constexpr double kLongestKeySeconds = 60;

/// From here a key that is off by itself may be nearer to its neighbour.
constexpr double kDoubtfulPitchCents = 30;

std::string key_name(int note) {
  return name_note(note).in_ascii();
}

std::vector<std::filesystem::path> recordings_in(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> files;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    if (is_named_as_audio(entry.path()) && !entry.path().filename().string().starts_with('.'))
      files.push_back(entry.path());
  }
  if (error) warn(file_error("read", folder, error.value()).what());
  if (!error && files.empty()) warn(fmt::format("{} holds no audio files", folder.string()));
  std::ranges::sort(files);
  return files;
}

/// The loudest channel, since a sum of microphones cancels partials.
KeyMeasurement measure_recording(const std::filesystem::path& file, double a4_hz) {
  const std::unique_ptr<SoundSource> source = SoundSource::open({.file = file});
  const StreamFormat format = source->format();
  std::vector<std::vector<float>> channels(format.channels);
  std::vector<double> energies(format.channels);
  for (std::span<const float> frames = source->next(); !frames.empty(); frames = source->next()) {
    for (size_t i = 0; i < frames.size(); ++i) {
      channels[i % format.channels].push_back(frames[i]);
      energies[i % format.channels] += static_cast<double>(frames[i]) * frames[i];
    }
    if (channels[0].size() > format.frames_in(kLongestKeySeconds))
      throw NotOneKey(fmt::format("it is longer than {:g} s, and should hold one key", kLongestKeySeconds));
  }
  return measure_key(channels[std::ranges::max_element(energies) - energies.begin()], format.rate_hz, a4_hz);
}

void require_enough_keys(const Piano& piano) {
  std::string wanted;
  for (const KeyRange& range : unmeasured_ranges(piano)) {
    wanted += fmt::format("{} one from {} to {}, such as {}", wanted.empty() ? "" : "; and",
                          key_name(range.lowest), key_name(range.highest), key_name(range.suggested));
  }
  if (!wanted.empty()) throw std::runtime_error(fmt::format("too few keys to fit a curve. Add{}.", wanted));
}

void print_piano_keys(const Piano& piano, const PianoCurve& curve) {
  Table table({"key", "note", "inharmonicity", "target_cents", "target_hz", "measured_cents"});
  for (int note = kLowestNote; note <= kHighestNote; ++note) {
    table.add({std::to_string(note - kLowestNote + 1), key_name(note),
               number_cell(curve.inharmonicity(note), 8), number_cell(curve.target_cents(note), 3),
               number_cell(curve.target_hz(note), 6), number_cell(piano.key(note).cents, 2)});
  }
  table.finish();
}

CurvePicture stretch_picture(const Piano& piano, const PianoCurve& curve) {
  PictureCurve targets{.name = "Target"};
  PictureCurve heard{.name = "Measured", .style = PictureCurve::Style::kDots};
  for (int note = kLowestNote; note <= kHighestNote; ++note) {
    targets.add(note - kLowestNote + 1, curve.target_cents(note));
    if (const std::optional<double> cents = piano.key(note).cents) heard.add(note - kLowestNote + 1, cents);
  }
  return {.title = fmt::format("Stretch by key, with A4 (key 49) at {:g} Hz", piano.a4_hz),
          .curves = {std::move(targets), std::move(heard)},
          .unit = "cents",
          .across = CurvePicture::Across::kNumber,
          .most_span = 400};
}

class PianoCommand final : public Command {
  Manual manual() const override {
    return {"piano",
            "Compute a piano's stretch curve from recordings of single keys",
            {"twiddle piano keys/ -o upright.toml --plot upright.png",
             "twiddle piano *.wav --a4 442 --stretch 0.5 --temperament vallotti"}};
  }

  void declare(Flags& flags) override {
    Flag& files = flags.add({"FILE", "FILE", "Recordings of one key each, or folders of them"},
                            [this](const std::string& typed) { paths_.emplace_back(typed); });
    files.is_required = true;
    files.repeats = true;
    flags.add({"-o,--output", "TUNING.toml", "Keep the tuning, for pitch --piano"},
              [this](const std::string& typed) {
                if (typed.empty() || is_standard_output(typed) || is_named_as_audio(typed))
                  throw UsageError("needs the name of a tuning file, such as piano.toml");
                output_ = typed;
              });
    tuning_.declare(flags);
    flags.number({"--stretch", "AMOUNT", "From -1, narrow, to 1, wide (0)"}, stretch_, -1, 1);
    plot_.declare(flags);
    flags.force(if_exists_);
  }

  void run() override {
    Tuning tuning;
    tuning_.apply_to(tuning);
    if (!suits_piano(tuning.scale))
      throw UsageError("--temperament needs twelve rising pitches to a pure octave for a piano");
    const std::vector<std::filesystem::path> files = recordings();
    require_not_an_input(output_, files);
    require_not_an_input(plot_.path(), files);
    std::optional<OutputFile> output;
    if (!output_.empty()) {
      plot_.keep_apart_from(output_);
      output.emplace(output_, if_exists_);
    }
    plot_.open(if_exists_);

    const Piano piano{tuning.a4_hz, stretch_, tuning.scale, tuning.root, keys_heard(files, tuning.a4_hz)};
    for (const int stray : stray_keys(piano)) {
      note(fmt::format("the inharmonicity of {}, {:.6f}, is unlike the other keys', and is left out",
                       key_name(stray), piano.keys.at(stray).inharmonicity.value_or(0)));
    }
    require_enough_keys(piano);
    const PianoCurve curve = curve_of(piano);
    if (output) {
      output->write(piano_text({piano, curve}));
      output->commit();
    }
    if (plot_.is_wanted()) plot_.write(stretch_picture(piano, curve));
    print_piano_keys(piano, curve);
  }

  std::vector<std::filesystem::path> recordings() const {
    std::vector<std::filesystem::path> files;
    std::error_code error;
    for (const std::filesystem::path& path : paths_) {
      if (path.empty()) throw UsageError("FILE cannot be empty");
      const bool is_folder = path != "-" && is_directory(path, error);
      std::ranges::copy(is_folder ? recordings_in(path) : std::vector{path}, std::back_inserter(files));
    }
    return files;
  }

  static std::map<int, PianoKey> keys_heard(const std::vector<std::filesystem::path>& files, double a4_hz) {
    std::vector<KeyMeasurement> takes;
    std::vector<std::string> names;
    for (const std::filesystem::path& file : files) {
      try {
        takes.push_back(measure_recording(file, a4_hz));
        names.push_back(file.string());
      } catch (const NotOneKey& error) {
        if (!stop_requested()) warn(fmt::format("{} is left out: {}", file.string(), error.what()));
      } catch (const std::runtime_error& error) {
        if (!stop_requested()) warn(error.what());
      }
      if (stop_requested()) throw std::runtime_error("stopped");
    }
    if (const double cents = name_keys_together(takes, a4_hz); std::abs(cents) > kDoubtfulPitchCents) {
      note(fmt::format(
          "the piano seems {:.0f} cents flat as a whole, so keys may be taken for their neighbours. "
          "Check that the notes with measured_cents are those you played.",
          -cents));
    }
    std::map<int, size_t> first_takes;
    for (size_t i = 0; i < takes.size(); ++i) {
      const auto [first, is_new] = first_takes.emplace(takes[i].note, i);
      if (!is_new) {
        note(fmt::format("{} is {}, as {} is; the median of its takes counts", names[i],
                         key_name(takes[i].note), names[first->second]));
      }
      if (!takes[i].inharmonicity && takes[i].note <= kHighestMeasuredNote)
        note(fmt::format("{} is {}, but its partials tell no inharmonicity", names[i],
                         key_name(takes[i].note)));
    }
    return keys_from(takes, a4_hz);
  }

  std::vector<std::filesystem::path> paths_;
  std::filesystem::path output_;
  TuningOptions tuning_;
  double stretch_ = 0;
  PlotOption plot_;
  IfExists if_exists_ = IfExists::kRefuse;
};

}  // namespace

std::unique_ptr<Command> piano_command() {
  return std::make_unique<PianoCommand>();
}

}  // namespace twiddle::cli
