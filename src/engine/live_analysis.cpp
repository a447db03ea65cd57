#include "engine/live_analysis.h"

#include <utility>

#include "analysis/bands.h"

namespace twiddle {

LiveAnalysis::LiveAnalysis(const SoundLayout& format, const AnalysisSettings& settings,
                           SpectrogramHistory& history)
    : settings_(settings),
      history_(history),
      picker_(format, settings.channel),
      meter_(picker_.format()),
      spectrum_(picker_.format(), settings.spectrum, settings.averaging),
      scope_(picker_.format()),
      column_frames_(format.frames_in(1 / SpectrogramHistory::kColumnsPerSecond)),
      snapshot_{.format = format} {}

void LiveAnalysis::configure(const AnalysisSettings& settings) {
  if (settings == settings_) return;
  const AnalysisSettings before = std::exchange(settings_, settings);
  const bool new_channel = settings.channel != before.channel;
  const bool restarts = new_channel || settings.restart_number != before.restart_number;
  if (new_channel) {
    picker_ = ChannelPicker(snapshot_.format, settings.channel);
    meter_ = PeakMeter(picker_.format());
    scope_ = Scope(picker_.format());
  }
  if (restarts || !settings.measures_levels) {
    levels_.reset();
    snapshot_.levels = {};
  }
  if (restarts || !settings.measures_leq) {
    since_start_.reset();
    snapshot_.since_start.reset();
  }
  if (restarts || !settings.measures_distortion) {
    for_distortion_.reset();
    snapshot_.distortion.reset();
  }
  if (new_channel || settings.spectrogram != before.spectrogram || !settings.draws_spectrogram)
    spectrogram_.reset();
  if (new_channel || !settings.tracks_pitch || settings.clock_ppm != before.clock_ppm) pitch_.reset();
  if (new_channel || !settings.piano || settings.clock_ppm != before.clock_ppm) piano_.reset();
  if (piano_ && settings.piano != before.piano) piano_->aim(*settings.piano);
  const bool new_spectra =
      restarts || settings.spectrum != before.spectrum || settings.averaging != before.averaging;
  const bool spectrum_stops = before.measures_spectrum && !settings.measures_spectrum;
  if (new_spectra || spectrum_stops)
    spectrum_ = LiveSpectrum(picker_.format(), settings.spectrum, settings.averaging);
  if (spectrum_stops) spectrum_changed_ = true;
  if (new_spectra || !settings.measures_after_eq) after_eq_.reset();
  if (!settings.measures_after_eq) snapshot_.after_eq.reset();
}

void LiveAnalysis::push(std::span<const float> frames) {
  frames = picker_.pick(frames);
  push_to_meters(frames);
  push_to_tuners(frames);
  push_to_spectrogram(frames);
  if (settings_.measures_spectrum && spectrum_.push(frames)) spectrum_changed_ = true;
}

void LiveAnalysis::push_to_spectrogram(std::span<const float> frames) {
  static const SpectrogramColumn kEmpty = [] {
    SpectrogramColumn column;
    column.fill(kSilenceDb);
    return column;
  }();
  // Begun in the middle of a sound, it would draw its own start as a click.
  constexpr double kSettlingSeconds = 0.1;
  if (!spectrogram_) {
    while (undrawn_frames_ >= static_cast<int64_t>(column_frames_)) append_column(kEmpty);
    if (std::exchange(has_heard_, true))
      unsettled_frames_ = static_cast<int64_t>(picker_.format().frames_in(kSettlingSeconds));
  }
  undrawn_frames_ += static_cast<int64_t>(frames.size() / picker_.format().channels);
  if (!settings_.draws_spectrogram) return;
  if (!spectrogram_) spectrogram_ = make_spectrogram(settings_.spectrogram, picker_.format(), column_frames_);
  spectrogram_->push(frames, [&](const SpectrogramColumn& column) {
    append_column(unsettled_frames_ > 0 ? kEmpty : column);
    unsettled_frames_ -= static_cast<int64_t>(column_frames_);
  });
  scope_.push(frames);
}

void LiveAnalysis::append_column(const SpectrogramColumn& column) {
  history_.append(column, column_frames_ / picker_.format().rate_hz);
  undrawn_frames_ -= static_cast<int64_t>(column_frames_);
}

void LiveAnalysis::push_to_tuners(std::span<const float> frames) {
  if (settings_.tracks_pitch && !pitch_) pitch_.emplace(picker_.format(), settings_.clock_ppm);
  if (pitch_) pitch_->push(frames, [&](const PitchReading& reading) { readings_.pitch.push_back(reading); });
  if (settings_.piano && !piano_) piano_.emplace(picker_.format(), settings_.clock_ppm).aim(*settings_.piano);
  if (piano_) piano_->push(frames, [&](const PianoReading& reading) { readings_.piano.push_back(reading); });
}

void LiveAnalysis::push_to_meters(std::span<const float> frames) {
  const StreamFormat format = picker_.format();
  meter_.push(frames);
  if (settings_.measures_levels && !levels_) levels_.emplace(format.rate_hz, picker_.format().speakers, true);
  if (levels_) levels_->push(frames);
  if (settings_.measures_leq && !since_start_)
    since_start_.emplace(format, kLeqSpectrum, Averaging::kInfinite);
  if (since_start_ && since_start_->push(frames))
    snapshot_.since_start = std::make_shared<const Spectrum>(since_start_->current());
  if (settings_.measures_distortion && !for_distortion_) {
    for_distortion_.emplace(
        format, SpectrumOptions{4 * plain_window_frames(format.rate_hz), 50, WindowShape::kKaiser},
        Averaging::kFast);
  }
  if (for_distortion_ && for_distortion_->push(frames))
    snapshot_.distortion = measure_distortion(for_distortion_->current());

  constexpr double kReportSeconds = 0.2;  // Faster numbers could not be read.
  unreported_seconds_ += frames.size() / format.rate_hz / format.channels;
  if (unreported_seconds_ < kReportSeconds || !levels_) return;
  unreported_seconds_ = 0;
  snapshot_.levels = levels_->levels();
}

void LiveAnalysis::push_after_eq(const SoundLayout& format, std::span<const float> frames) {
  if (!settings_.measures_after_eq) return;
  if (!after_eq_ || after_eq_->reached.from() != format.speakers ||
      after_eq_->picker.source().rate_hz != format.rate_hz) {
    const SpeakerMix reached = SpeakerMix::picking_those_reached(snapshot_.format.speakers, format.speakers);
    const ChannelPicker picker({format.rate_hz, reached.to()}, settings_.channel);
    after_eq_.emplace(
        AfterEq{reached, picker, LiveSpectrum(picker.format(), settings_.spectrum, settings_.averaging)});
  }
  after_eq_->frames.resize(frames.size() / format.channels * after_eq_->reached.to().size());
  after_eq_->reached.apply(frames, after_eq_->frames);
  after_eq_changed_ =
      after_eq_->spectrum.push(after_eq_->picker.pick(after_eq_->frames)) || after_eq_changed_;
}

const Snapshot& LiveAnalysis::snapshot() {
  if (std::exchange(spectrum_changed_, false)) {
    snapshot_.spectrum = std::make_shared<const Spectrum>(spectrum_.current());
    snapshot_.highest = std::make_shared<const Spectrum>(spectrum_.highest());
  }
  if (std::exchange(after_eq_changed_, false) && after_eq_) {
    snapshot_.after_eq = std::make_shared<const Spectrum>(after_eq_->spectrum.current());
  }
  snapshot_.peaks_db = meter_.peaks_db();
  snapshot_.waveform = scope_.trace();
  snapshot_.clip_count = meter_.clip_count();
  snapshot_.silent_seconds = meter_.silent_seconds();
  return snapshot_;
}

}  // namespace twiddle
