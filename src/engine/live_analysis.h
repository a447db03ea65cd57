#pragma once

#include <memory>
#include <optional>
#include <span>
#include <utility>

#include "analysis/peak_meter.h"
#include "analysis/scope.h"
#include "engine/analysis_settings.h"
#include "engine/channel_picker.h"
#include "engine/snapshot.h"
#include "engine/speaker_mix.h"
#include "engine/spectrogram_history.h"
#include "engine/tuner_readings.h"

namespace twiddle {

/// Every analyzer of the live view, on one stream. It has no thread of its own.
class LiveAnalysis {
public:
  LiveAnalysis(const SoundLayout& format, const AnalysisSettings& settings, SpectrogramHistory& history);

  /// Restarts only the analyzers that the change concerns.
  void configure(const AnalysisSettings& settings);

  void push(std::span<const float> frames);
  void push_after_eq(const SoundLayout& format, std::span<const float> frames);

  /// Time passed with no sound, as in a pause.
  void idle(double seconds) { meter_.fall(seconds); }
  bool are_meters_at_rest() const { return std::ranges::max(meter_.peaks_db()) <= kSilenceDb; }

  const Snapshot& snapshot();

  /// Since the last call.
  TunerReadings take_readings() { return std::exchange(readings_, {}); }

private:
  void push_to_tuners(std::span<const float> frames);
  void push_to_meters(std::span<const float> frames);
  void push_to_spectrogram(std::span<const float> frames);
  void append_column(const SpectrogramColumn& column);

  struct AfterEq {
    SpeakerMix reached;  ///< Speakers that the source leaves silent would pull the average down.
    ChannelPicker picker;
    LiveSpectrum spectrum;
    std::vector<float> frames;
  };

  AnalysisSettings settings_;
  SpectrogramHistory& history_;
  ChannelPicker picker_;
  PeakMeter meter_;
  LiveSpectrum spectrum_;
  std::optional<LevelMeter> levels_;
  Scope scope_;
  std::optional<LiveSpectrum> for_distortion_;
  std::optional<LiveSpectrum> since_start_;
  double unreported_seconds_ = 0;
  size_t column_frames_;
  int64_t undrawn_frames_ = 0;    ///< Heard, and not yet in a column of the history.
  int64_t unsettled_frames_ = 0;  ///< Columns are left empty for so long yet.
  bool has_heard_ = false;
  std::unique_ptr<Spectrogram> spectrogram_;
  std::optional<AfterEq> after_eq_;
  std::optional<PitchTracker> pitch_;
  std::optional<PianoEar> piano_;
  TunerReadings readings_;
  bool spectrum_changed_ = true;
  bool after_eq_changed_ = false;
  Snapshot snapshot_;
};

}  // namespace twiddle
