#include "ui/analyze/analyze_view.h"

#include <fmt/core.h>

#include "analysis/bands.h"
#include "ui/analyze/cleaning_panel.h"
#include "ui/panel.h"

namespace twiddle::ui {
namespace {

/// A fraction of an octave, or with 0 none.
bool octave_choice(std::string_view label, int& per_octave, const char* none, std::string_view tip) {
  std::array<Named<int>, kBandsPerOctave.size() + 1> names{{{0, "0", none}}};
  std::ranges::copy(kBandsPerOctave, names.begin() + 1);
  return panel::choice(label, per_octave, names, tip);
}

}  // namespace

void AnalyzeView::take_keys(const Keys& keys) {
  if (keys.asked(Action::kFreeze) ||
      (keys.asked(Action::kPlayOrFreeze) && sound_->route().source != Source::kFile))
    analyzer_.send(&AnalyzerState::set_frozen, !analyzer_->is_frozen());
  if (keys.asked(Action::kStop)) repair_.selection.send(&FileSelection::clear);
  if (keys.asked(Action::kRestart)) analyzer_.send(&AnalyzerState::restart);
}

void AnalyzeView::draw(const Rect& area) {
  Rect rest = area;
  draw_toolbar(rest.cut_top(px(48)).inset(px(16), 0).with_height(px(kControlHeight)));
  draw_plots(rest, true);
}

void AnalyzeView::draw_plots(Rect rest, bool has_controls) {
  Rect upper = rest.cut_top(std::round(rest.height() * (file_.overview() != nullptr ? 0.32F : 0.42F)));
  upper.cut_right(px(72));
  spectrum_.draw(upper);
  const bool can_select = has_controls && (file_.overview() != nullptr || repair_.selection->selection());
  Rect gap = rest.cut_top(px(can_select ? 38 : 12)).with_height(px(kControlHeight));
  gap.cut_left(px(56));
  gap.cut_right(px(16));
  if (can_select) draw_selection_bar(gap, repair_);
  if (file_.overview() != nullptr) return file_plot_.draw(rest);
  spectrogram_.draw(rest);
}

void AnalyzeView::draw_toolbar(Rect area) {
  if (button(area.cut_left(px(72)), "Freeze", "Stop the picture, to zoom and to scroll back a minute (F)",
             analyzer_->is_frozen() ? Look::kOn : Look::kPlain))
    analyzer_.send(&AnalyzerState::set_frozen, !analyzer_->is_frozen());
  area.cut_left(px(8));
  if (button(area.cut_left(px(72)), "Restart",
             "Start the averages, the held peaks and the meters afresh (R)"))
    analyzer_.send(&AnalyzerState::restart);
  area.cut_left(px(8));
  draw_traces_menu(area.cut_left(px(104)));

  if (begin_menu(area.cut_right(px(88)), "Export", "Save the numbers or the picture")) {
    if (menu_item("Spectrum as CSV…")) analyzer_.send(&AnalyzerState::ask_to_export_csv);
    if (menu_item("Picture as PNG…")) analyzer_.send(&AnalyzerState::ask_to_export_picture);
    end_menu();
  }
  area.cut_right(px(8));
  if (const std::optional<RecordingState>& recording = recording_->state()) {
    // A label is part of a button's identity, and a click must outlast the change of this one.
    const Rect place = area.cut_right(px(104));
    if (button(place, "", "End the recording", Look::kOn)) recording_.send(&RecordingControl::stop);
    draw_text_in(place, "Stop  " + clock_label(recording->seconds),
                 {Type::kBody, colour::kAccent, Align::kCentre});
  } else if (const DisabledIf disabled(!recording_->can_start());
             button(area.cut_right(px(88)), "Record…", "Record the source to a WAV or FLAC file")) {
    recording_.send(&RecordingControl::ask_to_start);
  }
}

void AnalyzeView::draw_traces_menu(const Rect& area) {
  if (!begin_menu(area, "Compare", "Keep the spectrum as it is now, to compare it with a later one")) return;
  if (menu_item("Keep this trace")) analyzer_.send(&AnalyzerState::keep_trace);
  {
    const DisabledIf disabled(analyzer_->kept().empty());
    if (menu_item("Show the difference from the last one", analyzer_->shows_difference()))
      analyzer_.send(&AnalyzerState::set_shows_difference, !analyzer_->shows_difference());
    if (menu_item("Clear the kept traces")) analyzer_.send(&AnalyzerState::clear_kept_traces);
  }
  end_menu();
}

void AnalyzeView::draw_panel() {
  AnalyzePreferences& preferences = draft_.view;
  AnalysisSettings& analysis = draft_.analysis;
  const bool is_file = sound_->route().source == Source::kFile;
  if (is_file) draw_cleaning_panel(repair_, sound_);
  panel::heading("Spectrum");
  if (octave_choice("Show", preferences.bands_per_octave, "Curve",
                    "A curve of single frequencies, or bars with the summed power of each band") &&
      preferences.bands_per_octave > 0) {
    const size_t needed =
        fft_size_for_bands(preferences.bands_per_octave, sound_->state().analysis.format.rate_hz) / 4;
    analysis.spectrum.fft_size = std::max(analysis.spectrum.fft_size, std::min<size_t>(needed, 65536));
  }
  panel::choice("Averaging", analysis.averaging, kAveragings,
                "Slower gives a steadier curve, and shows a hum under noise");
  panel::whole_number("FFT length", analysis.spectrum.fft_size,
                      {kLeastFftSize, kMostFftSize, "%.0f", 0.01, true},
                      fmt::format("Longer tells closer tones apart, but follows more slowly. Any length "
                                  "works; the rate, {:g}, gives 1 Hz steps.",
                                  sound_->state().analysis.format.rate_hz));
  panel::toggle("Hold peaks", preferences.holds_peaks,
                "Also draw the highest that each frequency has been since the last restart");
  if (panel::fold("More for the spectrum", "Smoothing, weighting, tilt, window and axis"))
    draw_spectrum_details();
  panel::heading("Spectrogram");
  if (is_file)
    panel::toggle("Whole file", preferences.shows_whole_file,
                  "From start to end, or scrolling by as it plays");
  panel::choice("Mode", analysis.spectrogram, kSpectrogramModes,
                "Reassigned draws tones as hairlines. Multi-resolution parts the lowest notes, and lags 0.7 "
                "s. Plain is the textbook picture.");
  if (panel::fold("More for the spectrogram", "Colours, ranges and piano keys")) draw_spectrogram_details();
  if (!is_file) draw_cleaning_panel(repair_, sound_);
  meters_.draw();
}

void AnalyzeView::draw_spectrum_details() {
  AnalyzePreferences& preferences = draft_.view;
  SpectrumOptions& options = draft_.analysis.spectrum;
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

void AnalyzeView::draw_spectrogram_details() {
  AnalyzePreferences& preferences = draft_.view;
  Axis& levels = preferences.spectrogram_levels;
  panel::choice("Colours", preferences.colours, kColourMaps, "The colours from quiet to loud");
  panel::number("Brightest", levels.high, {levels.low + 10, 20, "%.0f dB", 0.2},
                "The level that gets the brightest colour");
  panel::number("Darkest", levels.low, {-170, levels.high - 10, "%.0f dB", 0.2}, "Anything quieter is black");
  panel::number("Time shown", preferences.visible_seconds, {0.5, 64, "%.1f s", 0.005, true},
                "The wheel over the picture changes this too");
  panel::toggle("Piano keys", preferences.shows_piano, "Notes instead of Hz along the side");
}

}  // namespace twiddle::ui
