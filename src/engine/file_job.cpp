#include "engine/file_job.h"

#include <algorithm>

#include "dsp/resampler.h"
#include "engine/overload_meter.h"
#include "formats/audio/audio_reader.h"
#include "formats/audio/audio_writer.h"

namespace twiddle {
namespace {

class GainStage final : public Stage {
public:
  explicit GainStage(double gain_db) : gain_(static_cast<float>(db_to_amplitude(gain_db))) {}

  void process(std::span<float> frames) noexcept override {
    for (float& sample : frames) sample *= gain_;
  }
  size_t delay_frames() const noexcept override { return 0; }

private:
  const float gain_;
};

/// A job's input, open and ready to be read through its treatment.
class Reading {
public:
  Reading(const FileJob& job, const MakeTreatment& treat)
      : reader_(job.input),
        layout_(reader_.info().format.rate_hz, reader_.info().speakers),
        treat_(treat),
        treatment_(treat(layout_)),
        output_(reader_.info()) {
    output_.sample_format = job.sample_format.value_or(output_.sample_format);
    if (output_.expected_frames) *output_.expected_frames += treatment_.overhang.added_frames;
    encoding_ = choose_encoding(job.output, output_, job.sample_format.has_value());
  }

  const AudioInfo& output() const { return output_; }
  const AudioEncoding& encoding() const { return encoding_; }

  void start_again(const std::filesystem::path& input) {
    reader_ = AudioReader(input);
    treatment_ = treat_(layout_);
    read_samples_ = 0;
  }

  void lower_by(double lowered_db) {
    if (lowered_db != 0) treatment_.stages.push_back(std::make_shared<GainStage>(-lowered_db));
  }

  OverloadMeter measure(const OnProgress& on_progress) {
    return run([](std::span<const float>) {}, on_progress);
  }

  OverloadMeter write(AudioWriter& writer, const OnProgress& on_progress) {
    const bool is_copy = treatment_.stages.empty() && treatment_.overhang == Overhang() &&
                         holds_exactly(encoding_.sample_format, reader_.info().sample_format);
    if (!is_copy) return run([&](std::span<const float> frames) { writer.write(frames); }, on_progress);
    for (auto frames = reader_.read_exact(); !frames.empty(); frames = reader_.read_exact()) {
      writer.write_exact(frames);
      advance(frames.size(), on_progress);
    }
    return OverloadMeter(encoding_.sample_format);
  }

  std::vector<std::string> warnings(const AudioWriter& writer) const {
    std::vector<std::string> all;
    for (const auto& more : {treatment_.warnings, encoding_.notes, reader_.warnings(), writer.warnings()})
      all.insert(all.end(), more.begin(), more.end());
    return all;
  }

private:
  /// Hands `take` the treated sound at the output's rate, with the chain's delay taken out.
  OverloadMeter run(const std::function<void(std::span<const float>)>& take, const OnProgress& on_progress) {
    Chain chain(layout_, treatment_.stages);
    AlignedRun aligned(chain, treatment_.overhang);
    Resampler resampler(layout_, encoding_.rate_hz);
    OverloadMeter meter(encoding_.sample_format);
    const auto deliver = [&](std::span<const float> frames) {
      meter.add(frames);
      take(frames);
    };
    for (std::span<float> frames = reader_.read(); !frames.empty(); frames = reader_.read()) {
      deliver(resampler.process(aligned.process(frames)));
      advance(frames.size(), on_progress);
    }
    aligned.finish(kFileBlockFrames,
                   [&](std::span<const float> frames) { deliver(resampler.process(frames)); });
    deliver(resampler.finish());
    return meter;
  }

  void advance(size_t samples, const OnProgress& on_progress) {
    read_samples_ += samples;
    const double total = reader_.info().expected_frames.value_or(0) * layout_.channels;
    on_progress(total > 0 ? std::optional(std::min(read_samples_ / total, 1.0)) : std::nullopt);
  }

  AudioReader reader_;
  SoundLayout layout_;
  const MakeTreatment& treat_;
  Treatment treatment_;
  AudioInfo output_;
  AudioEncoding encoding_;
  double read_samples_ = 0;
};

}  // namespace

bool holds_exactly(SampleFormat to, SampleFormat from) {
  if (to == SampleFormat::kLossy) return false;
  if (to == from || integer_bits(to) == 0) return true;
  return integer_bits(from) != 0 && integer_bits(to) >= integer_bits(from);
}

OnProgress part_of(const OnProgress& whole, double start, double size) {
  return [&whole, start, size](std::optional<double> share) {
    whole(share ? std::optional(start + size * *share) : std::nullopt);
  };
}

double needed_lowering_db(const FileJob& job, const MakeTreatment& treat, const OnProgress& on_progress) {
  return Reading(job, treat).measure(on_progress).needed_lowering_db();
}

FileResult process_file(const FileJob& job, const MakeTreatment& treat, const OnProgress& on_progress) {
  Reading reading(job, treat);
  const SampleFormat format = reading.encoding().sample_format;
  AudioWriter writer(job.output, reading.output(), reading.encoding(),
                     {.if_exists = job.if_exists, .tags_from = job.input});
  double lowered_db = job.lowered_db;
  const double trial_share = job.avoids_clipping ? 0.5 : 0;
  if (job.avoids_clipping) {
    lowered_db =
        std::max(lowered_db, reading.measure(part_of(on_progress, 0, trial_share)).needed_lowering_db());
    reading.start_again(job.input);
  }
  reading.lower_by(lowered_db);
  const OverloadMeter meter = reading.write(writer, part_of(on_progress, trial_share, 1 - trial_share));
  writer.finish();
  return {.lowered_db = lowered_db,
          .peak_db = meter.peak_db(),
          .clipped_samples = meter.clipped_samples(),
          .keeps_overload = format == SampleFormat::kFloat || format == SampleFormat::kDouble,
          .warnings = reading.warnings(writer)};
}

}  // namespace twiddle
