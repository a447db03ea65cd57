#include "measure/fit.h"

#include <fmt/core.h>

#include "base/csv.h"
#include "base/paths.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/plot_option.h"
#include "cli/table.h"
#include "dsp/units.h"
#include "formats/audio/audio_source.h"
#include "formats/curves/curve_file.h"
#include "formats/curves/row_cells.h"
#include "formats/curves/take_files.h"
#include "formats/presets/preset_writer.h"
#include "measure/curve_grid.h"
#include "measure/curves.h"

namespace twiddle::cli {
namespace {

CurvePicture picture_of_fit(const Fit& fit, FitKind kind, std::string title) {
  GainPoints measured(fit.rows.size());
  GainPoints predicted(fit.rows.size());
  GainPoints target(fit.rows.size());
  GainPoints eq(fit.rows.size());
  for (size_t i = 0; i < fit.rows.size(); ++i) {
    const FitRow& row = fit.rows[i];
    measured[i] = {row.frequency_hz, row.measured_db};
    predicted[i] = {row.frequency_hz, row.predicted_db};
    target[i] = {row.frequency_hz, row.target_db};
    eq[i] = {row.frequency_hz, row.eq_db};
  }
  // The others are moved to the filters' scale, on which the target passes 0 dB at 1 kHz.
  const double level_db = gain_db_at(target, 1000);
  const auto curve_of = [](std::string name, const GainPoints& points, double zero_db) {
    PictureCurve curve{.name = std::move(name)};
    for (const GainPoint& point : points) curve.add(point.frequency_hz, point.gain_db - zero_db);
    return curve;
  };
  const auto shown = [&](const GainPoints& points) {
    return kind == FitKind::kRoom ? smoothed_for(kind, points) : points;
  };
  CurvePicture picture{.title = std::move(title),
                       .curves = {curve_of("Target", target, level_db), curve_of("EQ", eq, 0),
                                  curve_of("Measured", shown(measured), level_db),
                                  curve_of("Predicted", shown(predicted), level_db)},
                       .most_span = 50};
  picture.curves[0].style = PictureCurve::Style::kFaint;
  return picture;
}

class FitCommand final : public Command {
  Manual manual() const override {
    return {"fit",
            "Fit filters that take a room or a headphone to a target",
            {"twiddle fit seat1.wav seat2.wav seat3.wav --target house -o room.txt",
             "twiddle fit hd600.csv --kind headphones --target harman.csv -o hd600.txt --plot hd600.png"}};
  }

  void declare(Flags& flags) override {
    Flag& files = flags.add(
        {"MEASUREMENT", "FILE", "Curves as text, impulse responses or recorded sweeps; they are averaged"},
        [this](const std::string& typed) { files_.emplace_back(typed); });
    files.is_required = true;
    files.repeats = true;
    flags.text({"-o,--output", "PRESET", "The preset to write, or - for standard output"}, output_);
    flags.choice({"--kind", "KIND", "What was measured"}, settings_.kind, kFitKinds);
    flags.text({"--target", "TARGET", "flat, house, or a file with a curve (flat)"}, target_).choices = {
        "flat", "house"};
    flags.number({"--bass", "DB", "A shelf in the target's bass (0, or 3 for house)"}, bass_db_, -20, 20);
    flags.number({"--tilt", "DB", "The target's slope for each octave above 400 Hz (0, or -0.7 for house)"},
                 tilt_db_per_octave_, -6, 6);
    flags.number({"--bands", "N", "The most filters (10)"}, settings_.bands, 1, kMostFitBands);
    flags.number({"--max-q", "Q", "The narrowest filter (10, or 6 for headphones)"}, settings_.max_q, 0.1,
                 20);
    flags.number({"--max-boost", "DB", "The top of the filters' summed curve (6, or any for exact)"},
                 settings_.max_boost_db, 0, 30);
    flags.add({"--range", "LOW:HIGH", "The frequencies to correct, in Hz (20:20000)"},
              [this](const std::string& typed) { take_range(typed); });
    plot_.declare(flags);
    flags.force(if_exists_);
  }

  /// Either end may be left out.
  void take_range(const std::string& typed) {
    const std::string plain = simplified(typed);
    const size_t colon = plain.find(':');
    const auto end_in = [&](std::string_view text) -> std::optional<double> {
      if (colon != std::string::npos && text.empty()) return std::nullopt;
      const std::optional<Numeral> numeral = Numeral::in(trimmed(text));
      if (colon == std::string::npos || !numeral || numeral->value('.') < 0)
        throw UsageError(fmt::format("needs two frequencies such as 20:300, not {}", quoted_excerpt(typed)));
      return std::clamp(numeral->value('.'), kLowestAudibleHz, kHighestAudibleHz);
    };
    settings_.low_hz = end_in(std::string_view(plain).substr(0, colon));
    settings_.high_hz = end_in(std::string_view(plain).substr(colon + 1));
    if (settings_.high_hz.value_or(kHighestAudibleHz) < 1.5 * settings_.low_hz.value_or(kLowestAudibleHz))
      throw UsageError(fmt::format("must rise by at least a half between 20 and 20000 Hz, and {} does not",
                                   quoted_excerpt(typed)));
  }

  void run() override {
    std::optional<OutputFile> preset_file;
    const bool prints_preset = !output_.empty() && is_standard_output(output_);
    if (!output_.empty() && !prints_preset) {
      require_no_measurement(output_);
      plot_.keep_apart_from(output_);
      preset_file.emplace(output_, if_exists_);
    }
    plot_.open(if_exists_);
    const GainPoints target = read_target();
    const Fit fit = fit_eq(read_measurements(), target, settings_);

    Preset preset = fit.preset();
    preset.comments.push_back(printable(fmt::format("Fitted by Twiddle: {}", title())));
    if (preset_file) {
      preset_file->write(preset_text(preset));
      preset_file->commit();
    }
    if (plot_.is_wanted()) plot_.write(picture_of_fit(fit, settings_.kind, title()));
    if (prints_preset) {
      print(preset_text(preset));
    } else {
      print_rows(fit);
    }
    for (const std::string& text : fit.notes) note(text);
    note(fmt::format(
        "from {:.0f} to {:.0f} Hz it strays from the target by {:.2f} dB RMS, and by {:.2f} with {} filter{}",
        fit.low_hz, fit.high_hz, fit.stray_before_db, fit.stray_after_db, fit.bands.size(),
        fit.bands.size() == 1 ? "" : "s"));
  }

  void require_no_measurement(const std::filesystem::path& path) const {
    require_not_an_input(path, files_);
    if (!is_built_in_target()) require_not_an_input(path, {target_});
    // As when the preset's name is forgotten between -o and the seats.
    if (looks_like_curve(path) || (is_ordinary_file(path) && !is_text_file(path)))
      throw std::runtime_error(
          fmt::format("{} may be a measurement, and is no preset. Choose another name.", path.string()));
  }

  bool is_built_in_target() const { return lower_case(target_) == "flat" || lower_case(target_) == "house"; }

  void require_range(const GainPoints& curve, const std::string& name, std::string_view way_out) const {
    try {
      require_coverage(curve, name, settings_.low_hz, settings_.high_hz);
    } catch (const std::runtime_error& error) {
      throw std::runtime_error(fmt::format("{}. {}", error.what(), way_out));
    }
  }

  GainPoints read_target() const {
    HouseCurve shape = lower_case(target_) == "house" ? HouseCurve{} : HouseCurve{0, 0};
    shape.bass_db = bass_db_.value_or(shape.bass_db);
    shape.tilt_db_per_octave = tilt_db_per_octave_.value_or(shape.tilt_db_per_octave);
    GainPoints added = shape.points();
    if (is_built_in_target()) return added;
    if (std::error_code ignored; target_ != "-" && !std::filesystem::exists(target_, ignored))
      throw std::runtime_error(
          fmt::format("there is no target {}. Choose flat, house or a file.", quoted_excerpt(target_)));
    const GainPoints given = read_curve_file(target_);
    require_range(given, target_, "Add rows to the target, or narrow the --range.");
    GainPoints target = on_grid(given, given.front().frequency_hz, given.back().frequency_hz);
    for (GainPoint& point : target) point.gain_db += gain_db_at(added, point.frequency_hz);
    return target;
  }

  std::vector<GainPoints> read_measurements() const {
    std::vector<GainPoints> curves;
    for (const std::filesystem::path& file : files_) {
      const AudioSource source = find_audio_source(file);
      const std::string name = source.name.string();
      const size_t first = curves.size();
      const bool is_text = is_text_file(source.path);
      if (is_text) {
        curves.push_back(read_curve_file(file));
      } else {
        for (const Take& take : read_takes(file)) {
          for (const std::string& doubt : take.doubts) warn(fmt::format("{}: {}", name, doubt));
          curves.push_back(take.levels());
        }
      }
      for (size_t i = first; i < curves.size(); ++i) {
        require_usable_curve(curves[i], name);
        // A take ends where the noise begins, which is no fault of the file's.
        if (is_text || settings_.low_hz || settings_.high_hz)
          require_range(curves[i], name, "Give a --range within that.");
      }
    }
    return curves;
  }

  std::string title() const {
    const std::string more = files_.size() > 1 ? fmt::format(" and {} more", files_.size() - 1) : "";
    return fmt::format("{}{} to {}", files_[0].filename().string(), more,
                       std::filesystem::path(target_).filename().string());
  }

  /// A terminal gets third octaves.
  static void print_rows(const Fit& fit) {
    constexpr long kThirdOctaveRows = kGridPointsPerOctave / 3;
    Table table({"frequency_hz", "measured_db", "target_db", "eq_db", "predicted_db"});
    const bool is_brief = results_go_to_terminal();
    for (const FitRow& row : fit.rows) {
      if (is_brief &&
          std::lround(kGridPointsPerOctave * std::log2(row.frequency_hz / 1000)) % kThirdOctaveRows != 0)
        continue;
      table.add({number_cell(row.frequency_hz, 3), number_cell(row.measured_db, 3),
                 number_cell(row.target_db, 3), number_cell(row.eq_db, 3), number_cell(row.predicted_db, 3)});
    }
    table.finish();
  }

  std::vector<std::filesystem::path> files_;
  std::filesystem::path output_;
  std::string target_ = "flat";
  std::optional<double> bass_db_;
  std::optional<double> tilt_db_per_octave_;
  FitSettings settings_;
  PlotOption plot_;
  IfExists if_exists_ = IfExists::kRefuse;
};

}  // namespace

std::unique_ptr<Command> fit_command() {
  return std::make_unique<FitCommand>();
}

}  // namespace twiddle::cli
