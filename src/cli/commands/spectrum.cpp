#include <fmt/core.h>

#include "analysis/bands.h"
#include "analysis/tones.h"
#include "base/csv.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/correction_options.h"
#include "cli/live_screen.h"
#include "cli/plot_option.h"
#include "cli/table.h"
#include "cli/terminal_spectrum.h"
#include "tuner/tuning.h"

namespace twiddle::cli {
namespace {

void print_tones(const std::vector<Tone>& tones) {
  Table table({"frequency_hz", "level_db", "note", "cents"});
  for (const Tone& tone : tones) {
    const Target target = Tuning().nearest_target(tone.frequency_hz);
    table.add({number_cell(tone.frequency_hz, 4), number_cell(tone.level_db, 4),
               name_note(target.note).in_ascii(),
               number_cell(cents_between(target.frequency_hz, tone.frequency_hz), 2)});
  }
  table.finish();
  if (tones.empty()) note("there is no tone in this sound");
}

void print_bands(const Spectrum& spectrum, int per_octave) {
  Table table({"frequency_hz", "level_db"});
  double resolved_from_hz = 0;
  for (const OctaveBand& band : octave_bands(per_octave, spectrum.rate_hz)) {
    table.add({number_cell(band.centre_hz, 4),
               number_cell(power_to_db(power_between(spectrum, band.low_hz, band.high_hz)), 4)});
    if ((band.high_hz - band.low_hz) * spectrum.window_length / spectrum.rate_hz <
        2 * main_lobe_bins(spectrum.window))
      resolved_from_hz = band.high_hz;
  }
  table.finish();
  if (resolved_from_hz > 0)
    note(fmt::format(
        "below {:.0f} Hz a tone spreads over several bands; that needs longer sound or a longer --fft",
        resolved_from_hz));
}

void print_distortion(const Spectrum& spectrum) {
  const std::optional<Distortion> distortion = measure_distortion(spectrum);
  if (!distortion) throw std::runtime_error("there is no tone to measure, or it is too low for this --fft");
  const std::optional<double> thd = distortion->harmonics;
  Table table({"frequency_hz", "level_db", "thd_percent", "thd_n_percent", "thd_db", "thd_n_db"});
  table.add({number_cell(distortion->tone.frequency_hz, 4), number_cell(distortion->tone.level_db, 4),
             thd ? number_cell(100 * *thd, 6) : "", number_cell(100 * distortion->harmonics_and_noise, 6),
             thd ? number_cell(amplitude_to_db(*thd), 2) : "",
             number_cell(amplitude_to_db(distortion->harmonics_and_noise), 2)});
  table.finish();
  if (!thd) note("THD needs a sample rate of over four times the tone, or no harmonic fits");
}

PictureCurve spectrum_curve(const Spectrum& spectrum, std::optional<int> bands_per_octave) {
  PictureCurve curve;
  if (bands_per_octave) {
    for (const OctaveBand& band : octave_bands(*bands_per_octave, spectrum.rate_hz)) {
      const double level_db = power_to_db(power_between(spectrum, band.low_hz, band.high_hz));
      for (const double hz : {band.low_hz, band.high_hz}) curve.add(hz, level_db);
    }
  } else {
    for (size_t k = 0; k < spectrum.power.size(); ++k)
      curve.add(k * spectrum.bin_hz(), power_to_db(spectrum.power[k]));
  }
  return curve;
}

class SpectrumCommand final : public Command {
  Manual manual() const override {
    return {"spectrum",
            "Measure the average spectrum of a file or the input",
            {"twiddle spectrum song.flac --bands 3 --weighting A",
             "twiddle spectrum --duration 5 --fft 48000 --peaks 5"}};
  }

  void declare(Flags& flags) override {
    flags.text({"FILE", "FILE", "An audio file, or - for standard input; with none, the input"},
               source_.file);
    source_.declare_live(flags);
    flags.number({"--fft", "N", "Length of a frame, any from 16 to 1048576 (8192)"}, fft_size_, kLeastFftSize,
                 kMostFftSize);
    flags.number({"--overlap", "PERCENT", "How far frames overlap (50)"}, overlap_percent_, 0, 99);
    flags.choice({"--window", "NAME", "The window"}, window_, kWindowShapes);
    flags.number({"--peaks", "N", "Only the N strongest tones, measured between the bins"}, peak_count_, 1,
                 1000);
    flags.choice({"--bands", "N", "The power in bands, so many to the octave"}, bands_per_octave_,
                 kBandsPerOctave);
    flags.toggle("--thd", "The strongest tone's THD and THD+N", measures_distortion_);
    correction_.declare(flags);
    plot_.declare(flags);
    flags.force(if_exists_);
  }

  void run() override {
    if (static_cast<int>(peak_count_.has_value()) + static_cast<int>(bands_per_octave_.has_value()) +
            static_cast<int>(measures_distortion_) >
        1) {
      throw UsageError("choose one of --peaks, --bands and --thd");
    }
    plot_.open(if_exists_);
    const Correction correction = correction_.load();
    const std::unique_ptr<SoundSource> source = SoundSource::open(source_);
    const size_t usual_size = bands_per_octave_
                                  ? fft_size_for_bands(*bands_per_octave_, source->format().rate_hz)
                              : measures_distortion_ ? 32768
                                                     : 8192;
    const Spectrum measured = measure_spectrum(
        *source, {fft_size_.value_or(usual_size), overlap_percent_,
                  window_.value_or(measures_distortion_ ? WindowShape::kKaiser : WindowShape::kHann)});
    const Spectrum spectrum = correction.applied_to(measured);
    if (peak_count_) {
      const std::vector<Tone> tones =
          strongest_tones(measured, {.count = *peak_count_, .correction = correction});
      plot_spectrum(spectrum, tones, source->name());
      return print_tones(tones);
    }
    if (!std::ranges::all_of(spectrum.power, [](float power) { return std::isfinite(power); }))
      throw std::runtime_error(
          "the levels pass 385 dB, the most that can be measured. Check --spl and --mic-cal.");
    plot_spectrum(spectrum, {}, source->name());
    if (bands_per_octave_) return print_bands(spectrum, *bands_per_octave_);
    if (measures_distortion_) return print_distortion(spectrum);
    if (results_go_to_terminal()) {
      LiveScreen().draw(spectrum_chart(measured, source->name()));
      return print_tones(strongest_tones(measured, {.count = 3, .correction = correction}));
    }
    Table table({"frequency_hz", "level_db"});
    for (size_t k = 0; k < spectrum.power.size(); ++k)
      table.add({number_cell(k * spectrum.bin_hz(), 6), number_cell(power_to_db(spectrum.power[k]), 4)});
  }

  void plot_spectrum(const Spectrum& spectrum, const std::vector<Tone>& tones, const std::string& name) {
    if (!plot_.is_wanted()) return;
    CurvePicture picture{.title = std::filesystem::path(name).filename(), .most_span = 140};
    if (!tones.empty()) picture.curves.push_back({.name = "Tones", .style = PictureCurve::Style::kDots});
    for (const Tone& tone : tones) picture.curves[0].add(tone.frequency_hz, tone.level_db);
    picture.curves.push_back(spectrum_curve(spectrum, bands_per_octave_));
    plot_.write(picture);
  }

  SourceOptions source_;
  CorrectionOptions correction_;
  std::optional<size_t> fft_size_;
  double overlap_percent_ = 50;
  std::optional<WindowShape> window_;
  std::optional<size_t> peak_count_;
  std::optional<int> bands_per_octave_;
  bool measures_distortion_ = false;
  PlotOption plot_;
  IfExists if_exists_ = IfExists::kRefuse;
};

}  // namespace

std::unique_ptr<Command> spectrum_command() {
  return std::make_unique<SpectrumCommand>();
}

}  // namespace twiddle::cli
