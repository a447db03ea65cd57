#include "ui/analyze/picture_panel.h"

#include <fmt/core.h>

#include "analysis/bands.h"
#include "ui/panel.h"

namespace twiddle::ui {
namespace {

/// A fraction of an octave, or with 0 none.
bool octave_choice(std::string_view label, int& per_octave, const char* none, std::string_view tip) {
  std::array<Named<int>, kBandsPerOctave.size() + 1> names{{{0, "0", none}}};
  std::ranges::copy(kBandsPerOctave, names.begin() + 1);
  return panel::choice(label, per_octave, names, tip);
}

void draw_spectrum_details(AnalyzeDraft draft, double rate_hz) {
  AnalyzePreferences& preferences = draft.view;
  SpectrumOptions& options = draft.analysis.spectrum;
  panel::whole_number("FFT length", options.fft_size, {kLeastFftSize, kMostFftSize, "%.0f", 0.01, true},
                      fmt::format("Longer tells closer tones apart, but follows more slowly. Any length "
                                  "works; the rate, {:g}, gives 1 Hz steps.",
                                  rate_hz));
  octave_choice(
      "Smoothing", preferences.smoothing_per_octave, "None",
      "The mean over a part of an octave. It shows the balance of a sound, and lowers single tones.");
  panel::choice("Weighting", preferences.weighting, kWeightings,
                "A follows the ear at low levels, C at high ones");
  panel::number("Tilt", preferences.tilt_db_per_octave, {-6, 6, "%+.1f dB/oct", 0.02},
                "Tilts only the picture: 3 makes pink noise level, 4.5 most music");
  panel::whole_number("Peak labels", preferences.peak_labels, {0, 20, "%.0f", 0.05},
                      "How many of the strongest tones are named");
  panel::choice("Window", options.window, kWindowShapes,
                "Hann suits most sound, flat top reads levels best, and Kaiser shows the faintest tones");
  panel::number("Overlap", options.overlap_percent, {0, 95, "%.1f %%", 0.2},
                "More overlap updates the curve more often");
  if (bool is_linear = !preferences.spectrum_frequencies.logarithmic; panel::toggle(
          "Linear frequency", is_linear, "Equal steps in Hz instead of in pitch, so harmonics lie evenly")) {
    preferences.spectrum_frequencies = preferences.spectrogram_frequencies =
        is_linear ? Axis{0, kHighestAudibleHz} : kAudibleAxis;
  }
}

void draw_spectrogram_details(AnalyzeDraft draft, bool is_file) {
  AnalyzePreferences& preferences = draft.view;
  Axis& levels = preferences.spectrogram_levels;
  if (is_file)
    panel::toggle("Whole file", preferences.shows_whole_file,
                  "From start to end, or scrolling by as it plays");
  panel::choice(
      "Mode", draft.analysis.spectrogram, kSpectrogramModes,
      "Smooth draws tones as fine lines on a calm ground. Reassigned is the sharpest, with a grain. "
      "Multi-resolution parts the lowest notes, and lags 0.7 s. Plain is the textbook picture.");
  panel::choice("Colours", preferences.colours, kColourMaps, "The colours from quiet to loud");
  panel::number("Brightest", levels.high, {levels.low + 10, 20, "%.0f dB", 0.2},
                "The level that gets the brightest colour");
  panel::number("Darkest", levels.low, {-170, levels.high - 10, "%.0f dB", 0.2}, "Anything quieter is black");
  panel::number("Time shown", preferences.visible_seconds, {0.5, 64, "%.1f s", 0.005, true},
                "The wheel over the picture changes this too");
  panel::toggle("Piano keys", preferences.shows_piano, "Notes instead of Hz along the side");
}

}  // namespace

void draw_picture_panel(AnalyzeDraft draft, double rate_hz, bool is_file) {
  AnalyzePreferences& preferences = draft.view;
  AnalysisSettings& analysis = draft.analysis;
  panel::heading("Spectrum");
  if (octave_choice("Show", preferences.bands_per_octave, "Curve",
                    "A curve of single frequencies, or bars with the summed power of each band") &&
      preferences.bands_per_octave > 0) {
    const size_t needed = fft_size_for_bands(preferences.bands_per_octave, rate_hz) / 4;
    analysis.spectrum.fft_size = std::max(analysis.spectrum.fft_size, std::min<size_t>(needed, 65536));
  }
  panel::choice("Averaging", analysis.averaging, kAveragings,
                "Slower gives a steadier curve, and shows a hum under noise");
  panel::toggle("Hold peaks", preferences.holds_peaks,
                "Also draw the highest that each frequency has been since the last restart");
  if (panel::fold("More for the spectrum", "FFT length, smoothing, weighting, tilt, window and axis"))
    draw_spectrum_details(draft, rate_hz);
  if (panel::fold("Spectrogram", "Its mode, colours, ranges and piano keys"))
    draw_spectrogram_details(draft, is_file);
}

}  // namespace twiddle::ui
