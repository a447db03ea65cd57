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
      spectrogram_(make_spectrogram(settings.spectrogram, picker_.format(), column_frames_)),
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
  if (restarts) levels_.reset();
  if (restarts || !settings.measures_leq) since_start_.reset();
  if (restarts || !settings.measures_distortion) for_distortion_.reset();
  if (new_channel || settings.spectrogram != before.spectrogram) {
    spectrogram_ = make_spectrogram(settings.spectrogram, picker_.format(), column_frames_);
  }
  if (new_channel || !settings.tracks_pitch || settings.clock_ppm != before.clock_ppm) pitch_.reset();
  if (new_channel || !settings.piano || settings.clock_ppm != before.clock_ppm) piano_.reset();
  if (piano_ && settings.piano != before.piano) piano_->aim(*settings.piano);
  if (restarts || settings.spectrum != before.spectrum || settings.averaging != before.averaging) {
    spectrum_ = LiveSpectrum(picker_.format(), settings.spectrum, settings.averaging);
    after_eq_.reset();
  }
}

void LiveAnalysis::push(std::span<const float> frames) {
  const StreamFormat format = picker_.format();
  frames = picker_.pick(frames);
  push_to_meters(frames);
  push_to_tuners(frames);
  spectrum_changed_ = spectrum_.push(frames) || spectrum_changed_;
  spectrogram_->push(frames, [&](const SpectrogramColumn& column) {
    history_.append(column, column_frames_ / format.rate_hz);
  });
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
  scope_.push(frames);
  if (!levels_) levels_.emplace(format.rate_hz, picker_.format().speakers, true);
  levels_->push(frames);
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
  if (unreported_seconds_ < kReportSeconds) return;
  unreported_seconds_ = 0;
  snapshot_.levels = levels_->levels();
}

void LiveAnalysis::push_after_eq(const SoundLayout& format, std::span<const float> frames) {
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
