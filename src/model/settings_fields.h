#pragma once

#include "analysis/bands.h"
#include "engine/route.h"
#include "model/preferences.h"
#include "tuner/tuning.h"

namespace twiddle {

constexpr int kLargestWindowSide = 16384;

/// Levels are linear, pitches logarithmic, and frequencies either.
enum class AxisKind { kLevels, kFrequencies, kPitches };

/// Every plain setting with its key and its range, for reading, writing and merging alike. Keys are a stored
/// format: add to them, and never rename one without a migration.
template <class Fields, class Stored>
void visit_settings(Fields& fields, Stored& preferences) {
  fields.section("window");
  fields.choice("view", preferences.window.view, kViews);
  fields.flag("panel", preferences.window.shows_panel);
  fields.number("width", preferences.window.width, 1, kLargestWindowSide);
  fields.number("height", preferences.window.height, 1, kLargestWindowSide);
  fields.number("scale_percent", preferences.window.scale_percent, 0, 400);
  fields.text("last_folder", preferences.window.last_folder);

  fields.section("sound");
  fields.text("input", preferences.input_device);
  fields.text("output", preferences.output_device);
  fields.number("buffer_frames", preferences.buffer_frames, kLeastBufferFrames, kMostBufferFrames);
  fields.number("channel_index", preferences.analysis.channel, 0, 1023);
  fields.number("volume_db", preferences.volume_db, kLowestVolumeDb, 0);
  fields.number("clock_ppm", preferences.analysis.clock_ppm, -2000, 2000);

  auto& analyze = preferences.analyze;
  fields.section("spectrum");
  fields.number("fft", preferences.analysis.spectrum.fft_size, kLeastFftSize, kMostFftSize);
  fields.number("overlap_percent", preferences.analysis.spectrum.overlap_percent, 0, 99);
  fields.choice("window", preferences.analysis.spectrum.window, kWindowShapes);
  fields.choice("averaging", preferences.analysis.averaging, kAveragings);
  fields.choice("weighting", analyze.weighting, kWeightings);
  fields.number("bands_per_octave", analyze.bands_per_octave, 0, 48);
  fields.number("smoothing_per_octave", analyze.smoothing_per_octave, 0, 48);
  fields.number("tilt_db_per_octave", analyze.tilt_db_per_octave, -6, 6);
  fields.number("peak_labels", analyze.peak_labels, 0, 20);
  fields.flag("hold_peaks", analyze.holds_peaks);
  fields.axis("frequencies_hz", analyze.spectrum_frequencies, AxisKind::kFrequencies);
  fields.axis("levels_db", analyze.spectrum_levels, AxisKind::kLevels);

  fields.section("spectrogram");
  fields.choice("mode", preferences.analysis.spectrogram, kSpectrogramModes);
  fields.choice("colours", analyze.colours, kColourMaps);
  fields.number("seconds", analyze.visible_seconds, 0.1, 65);
  fields.flag("piano_keys", analyze.shows_piano);
  fields.flag("whole_file", analyze.shows_whole_file);
  fields.axis("frequencies_hz", analyze.spectrogram_frequencies, AxisKind::kFrequencies);
  fields.axis("levels_db", analyze.spectrogram_levels, AxisKind::kLevels);

  auto& tune = preferences.tune;
  fields.section("tuner");
  fields.text("instrument", tune.instrument);
  fields.text("own_strings", tune.own_strings);
  fields.number("a4_hz", tune.a4_hz, kLowestA4Hz, kHighestA4Hz);
  fields.choice("temperament", tune.temperament, kTemperaments);
  fields.text("scale_name", tune.own_scale.name);
  fields.scale("scale_cents", tune.own_scale.cents);
  fields.number("root", tune.root, 0, 11);
  fields.number("transposition", tune.transposition, -24, 24);
  fields.choice("names", tune.spelling, kNoteSpellings);
  fields.choice("damping", tune.damping, kDampings);
  fields.number("tolerance_cents", tune.tolerance_cents, 0.1, 10);
  fields.flag("large_trace", tune.has_large_trace);
  fields.flag("piano", tune.tunes_piano);

  auto& equalize = preferences.equalize;
  fields.section("equalizer");
  fields.choice("phase", equalize.phase, kPhases);
  fields.flag("headroom", equalize.headroom);
  fields.choice("mode", equalize.slider_count, kSliderCounts);
  fields.axis("frequencies_hz", equalize.frequencies, AxisKind::kPitches);
  fields.axis("gains_db", equalize.gains, AxisKind::kLevels);

  fields.section("measure");
  fields.number("sweep_level_db", preferences.measure.sweep_level_db, kSoftestSweepDb, kLoudestWindowSweepDb);
}

}  // namespace twiddle
