#include <fmt/core.h>

#include "base/output_file.h"
#include "dsp/resampler.h"
#include "engine/cropped_markers.h"
#include "engine/overload_meter.h"
#include "engine/selection_file.h"
#include "engine/selection_reader.h"
#include "formats/audio/audio_writer.h"

namespace twiddle {
namespace {

/// One reading of the input. What the selection leaves as it was is written to the bit, with no dither.
struct ExportPass {
  const SelectionExport& what;
  const AudioEncoding& encoding;
  FrameSpan stretch;
  double lowered_db = 0;

  /// With no writer, it only measures.
  OverloadMeter run(AudioReader& file, AudioWriter* writer, const OnProgress& on_progress) const {
    const StreamFormat format = file.info().format;
    SelectionReader reader(file, Isolator(format, what.selection, what.part, kEdgeFadeSeconds), stretch);
    const bool can_copy = lowered_db == 0 && encoding.rate_hz == format.rate_hz &&
                          holds_exactly(encoding.sample_format, file.info().sample_format);
    const double gain = db_to_amplitude(-lowered_db);
    Resampler resampler(format, encoding.rate_hz);
    OverloadMeter meter(encoding.sample_format);
    const auto deliver = [&](std::span<const float> frames) {
      meter.add(frames);
      if (writer != nullptr) writer->write(frames);
    };
    std::vector<float> frames;
    for (Isolator::Part part = reader.read(); !part.frames.empty(); part = reader.read()) {
      frames.resize(part.frames.size());
      for (size_t i = 0; i < frames.size(); ++i) frames[i] = static_cast<float>(gain * part.frames[i]);
      if (can_copy && part.is_exact) {
        meter.add(frames);
        if (writer != nullptr) writer->write_exact(part.frames);
      } else {
        deliver(resampler.process(frames));
      }
      on_progress(reader.share_done());
    }
    reader.require_sound();
    deliver(resampler.finish());  // Even with no frames, it tells the writer that old measures are void.
    return meter;
  }
};

}  // namespace

FileResult export_selection(const FileJob& job, const SelectionExport& what, const OnProgress& on_progress) {
  require_not_an_input(job.output, {job.input});
  AudioReader file(job.input);
  AudioInfo sound = file.info();
  const FrameSpan stretch =
      what.is_cropped ? frames_of(what.selection.time, sound.format.rate_hz) : FrameSpan{0, INT64_MAX};
  sound.sample_format = job.sample_format.value_or(sound.sample_format);
  if (sound.expected_frames)
    sound.expected_frames =
        std::clamp<int64_t>(*sound.expected_frames, stretch.start, stretch.end) - stretch.start;
  const AudioEncoding encoding = choose_encoding(job.output, sound, job.sample_format.has_value());
  const CroppedMarkers markers(job.input, stretch);
  AudioWriter writer(job.output, sound, encoding, {.if_exists = job.if_exists, .tags_from = markers.path()});

  ExportPass pass{what, encoding, stretch, job.lowered_db};
  const double trial_share = job.avoids_clipping ? 0.5 : 0;
  if (job.avoids_clipping) {
    pass.lowered_db += pass.run(file, nullptr, part_of(on_progress, 0, trial_share)).needed_lowering_db();
    file = AudioReader(job.input);
  }
  const OverloadMeter meter = pass.run(file, &writer, part_of(on_progress, trial_share, 1 - trial_share));
  writer.finish();

  FileResult result{.lowered_db = pass.lowered_db,
                    .peak_db = meter.peak_db(),
                    .clipped_samples = meter.clipped_samples(),
                    .keeps_overload = encoding.sample_format == SampleFormat::kFloat ||
                                      encoding.sample_format == SampleFormat::kDouble};
  for (const auto& more : {encoding.notes, file.warnings(), markers.warnings(writer.warnings())})
    result.warnings.insert(result.warnings.end(), more.begin(), more.end());
  return result;
}

}  // namespace twiddle
