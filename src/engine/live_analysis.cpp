#include "engine/live_analysis.h"

#include <utility>

namespace twiddle {

LiveAnalysis::LiveAnalysis(StreamFormat format, const AnalysisSettings& settings, SpectrogramHistory& history)
    : settings_(settings),
      history_(history),
      picker_(format, settings.channel),
      meter_(picker_.format()),
      spectrum_(picker_.format(), settings.spectrum, settings.averaging),
      column_frames_(format.frames_in(1 / SpectrogramHistory::kColumnsPerSecond)),
      spectrogram_(make_spectrogram(picker_.format(), column_frames_)),
      snapshot_{.format = format} {}

void LiveAnalysis::configure(const AnalysisSettings& settings) {
  if (settings == settings_) return;
  const AnalysisSettings before = std::exchange(settings_, settings);
  const bool new_channel = settings.channel != before.channel;
  const bool restarts = new_channel || settings.restart_number != before.restart_number;
  if (new_channel) {
    picker_ = ChannelPicker(snapshot_.format, settings.channel);
    meter_ = PeakMeter(picker_.format());
    spectrogram_ = make_spectrogram(picker_.format(), column_frames_);
  }
  if (new_channel || !settings.tracks_pitch || settings.clock_ppm != before.clock_ppm) pitch_.reset();
  if (restarts || settings.spectrum != before.spectrum || settings.averaging != before.averaging) {
    spectrum_ = LiveSpectrum(picker_.format(), settings.spectrum, settings.averaging);
    after_eq_.reset();
  }
}

void LiveAnalysis::push(std::span<const float> frames) {
  const StreamFormat format = picker_.format();
  frames = picker_.pick(frames);
  snapshot_.heard_seconds += frames.size() / format.rate_hz / format.channels;
  meter_.push(frames);
  if (settings_.tracks_pitch) {
    if (!pitch_) pitch_.emplace(format, settings_.clock_ppm);
    pitch_->push(frames, [&](const PitchReading& reading) { pitch_readings_.push_back(reading); });
  }
  spectrum_changed_ = spectrum_.push(frames) || spectrum_changed_;
  spectrogram_->push(frames, [&](const SpectrogramColumn& column) {
    history_.append(column, column_frames_ / format.rate_hz);
  });
}

void LiveAnalysis::push_after_eq(StreamFormat format, std::span<const float> frames) {
  if (!after_eq_ || after_eq_->format != format) {
    const ChannelPicker picker(format, settings_.channel);
    after_eq_.emplace(
        AfterEq{format, picker, LiveSpectrum(picker.format(), settings_.spectrum, settings_.averaging)});
  }
  after_eq_changed_ = after_eq_->spectrum.push(after_eq_->picker.pick(frames)) || after_eq_changed_;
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
  snapshot_.clip_count = meter_.clip_count();
  snapshot_.silent_seconds = meter_.silent_seconds();
  return snapshot_;
}

}  // namespace twiddle
