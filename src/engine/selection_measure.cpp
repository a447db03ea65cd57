#include "analysis/average_spectrum.h"
#include "analysis/bands.h"
#include "analysis/live_spectrum.h"
#include "analysis/scope.h"
#include "analysis/spectrogram.h"
#include "engine/channel_picker.h"
#include "engine/selection_file.h"
#include "engine/selection_reader.h"

namespace twiddle {
namespace {

/// The analyzers, for sound that has an end.
class SelectionMeters {
public:
  SelectionMeters(const SoundLayout& format, float full_scale, const AnalysisSettings& settings)
      : format_(format),
        levels_(format.rate_hz, format.speakers, false, full_scale),
        mean_(format, settings.spectrum),
        passing_(format, settings.spectrum, Averaging::kNone),
        for_leq_(format, kLeqSpectrum),
        scope_(format),
        peaks_(format.channels) {
    if (!settings.measures_distortion) return;
    for_distortion_.emplace(
        format, SpectrumOptions{4 * plain_window_frames(format.rate_hz), 50, WindowShape::kKaiser});
  }

  void push(std::span<const float> frames) {
    levels_.push(frames);
    mean_.push(frames);
    passing_.push(frames);
    for_leq_.push(frames);
    if (for_distortion_) for_distortion_->push(frames);
    float loudest = 0;
    for (size_t c = 0; c < format_.channels; ++c) {
      for (size_t i = c; i < frames.size(); i += format_.channels) {
        peaks_[c] = std::max(peaks_[c], std::abs(frames[i]));
        if (c == 0 && opening_.size() < format_.frames_in(Scope::kTraceSeconds))
          opening_.push_back(frames[i]);
      }
      loudest = std::max(loudest, peaks_[c]);
    }
    scope_.push(frames);
    if (loudest > traced_peak_ && !scope_.trace().empty()) {
      trace_ = scope_.trace();
      traced_peak_ = loudest;
    }
  }

  Snapshot snapshot(const SoundLayout& source) const {
    Snapshot all{
        .format = source, .levels = levels_.levels(), .waveform = trace_.empty() ? opening_ : trace_};
    all.levels.recent_rms_dbfs = all.levels.rms_dbfs;
    all.levels.recent_correlation = all.levels.correlation;
    all.clip_count = all.levels.clipped_samples;
    all.peaks_db.resize(peaks_.size());
    std::ranges::transform(peaks_, all.peaks_db.begin(), amplitude_to_db);
    all.spectrum = std::make_shared<const Spectrum>(mean_.result());
    // A span shorter than a frame has only its mean.
    Spectrum highest = *all.spectrum;
    if (highest.window_length == highest.fft_size) {
      for (size_t k = 0; k < highest.power.size(); ++k)
        highest.power[k] = std::max(highest.power[k], passing_.highest().power[k]);
    }
    all.highest = std::make_shared<const Spectrum>(std::move(highest));
    all.since_start = std::make_shared<const Spectrum>(for_leq_.result());
    if (for_distortion_) all.distortion = measure_distortion(for_distortion_->result());
    return all;
  }

private:
  StreamFormat format_;
  LevelMeter levels_;
  AverageSpectrum mean_;
  LiveSpectrum passing_;
  AverageSpectrum for_leq_;
  std::optional<AverageSpectrum> for_distortion_;
  Scope scope_;
  std::vector<float> peaks_;
  std::vector<float> opening_;  ///< For a span that is too short for the scope.
  std::vector<float> trace_;    ///< From near the loudest place.
  float traced_peak_ = 0;
};

}  // namespace

Snapshot measure_selection(const std::filesystem::path& path, const Selection& selection,
                           const AnalysisSettings& settings, const OnProgress& on_progress) {
  AudioReader file(path);
  const SoundLayout layout(file.info().format.rate_hz, file.info().speakers);
  const FrameSpan span = frames_of(selection.time, layout.rate_hz);
  SelectionReader reader(file, Isolator(layout, selection, SoundPart::kAlone, 0), span);
  ChannelPicker picker(layout, settings.channel);
  SelectionMeters meters(picker.format(), file.info().full_scale, settings);
  std::vector<float> frames;
  for (Isolator::Part part = reader.read(); !part.frames.empty(); part = reader.read()) {
    frames.assign(part.frames.begin(), part.frames.end());
    meters.push(picker.pick(frames));
    on_progress(reader.share_done());
  }
  reader.require_sound();
  return meters.snapshot(layout);
}

}  // namespace twiddle
