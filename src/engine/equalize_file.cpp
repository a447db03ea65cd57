#include "engine/equalize_file.h"

#include <algorithm>
#include <bit>

#include "dsp/resampler.h"
#include "engine/equalizer_stage.h"
#include "formats/audio_reader.h"
#include "formats/audio_writer.h"

namespace twiddle {
namespace {

constexpr size_t kFileBlockFrames = 16384;

/// Leaves room for the dither.
constexpr double kHighestUnclippedDb = -0.002;

bool changes_nothing(const EqFilters& filters) {
  const auto is_unity = [](const std::vector<float>& taps) { return taps == std::vector{1.0F}; };
  return std::ranges::all_of(*filters.room, is_unity) && std::ranges::all_of(*filters.tone, is_unity);
}

bool holds_exactly(SampleFormat to, SampleFormat from) {
  if (to == SampleFormat::kLossy) return false;
  if (to == from || integer_bits(to) == 0) return true;
  return integer_bits(from) != 0 && integer_bits(to) >= integer_bits(from);
}

/// Tells the job's progress over one or two readings of the input.
class Passes {
public:
  Passes(const AudioInfo& input, int count, const OnProgress& on_progress)
      : total_samples_(input.expected_frames.value_or(0) * input.format.channels * count),
        on_progress_(on_progress) {}

  void advance(size_t samples) {
    done_samples_ += samples;
    on_progress_(total_samples_ > 0 ? std::optional(std::min(done_samples_ / total_samples_, 1.0))
                                    : std::nullopt);
  }

private:
  double total_samples_;
  double done_samples_ = 0;
  const OnProgress& on_progress_;
};

/// Hands `take` the equalized sound at the output's rate, with the chain's delay taken out.
void run_through(AudioReader& reader, const EqDesign& design, double output_rate_hz, Passes& passes,
                 const std::function<void(std::span<const float>)>& take) {
  const SoundLayout layout(reader.info().format.rate_hz, reader.info().speakers);
  const Equalizer::Options options{.typical_call_frames = kFileBlockFrames, .changeable = false};
  Chain chain(layout, {std::make_shared<EqualizerStage>(layout, design, options)});
  AlignedRun run(chain);
  Resampler resampler(layout, output_rate_hz);
  for (std::span<float> frames = reader.read(); !frames.empty(); frames = reader.read()) {
    take(resampler.process(run.process(frames)));
    passes.advance(frames.size());
  }
  run.finish(kFileBlockFrames, [&](std::span<const float> frames) { take(resampler.process(frames)); });
  take(resampler.finish());
}

void measure_overload(std::span<const float> samples, EqFileResult& result) {
  // As integers, which order as the floats do and which the compiler compares in vectors.
  int32_t peak = 0;
  uint32_t clipped = 0;
  for (const float sample : samples) {
    const int32_t size = std::bit_cast<int32_t>(sample) & 0x7FFFFFFF;
    peak = std::max(peak, size);
    clipped += size > std::bit_cast<int32_t>(1.0F) ? 1 : 0;
  }
  result.peak_db = std::max(result.peak_db, amplitude_to_db(std::bit_cast<float>(peak)));
  result.clipped_samples += clipped;
}

}  // namespace

EqFileResult equalize_file(const EqFileJob& job, const OnProgress& on_progress) {
  AudioReader reader(job.input);
  const AudioInfo input = reader.info();
  AudioInfo wanted = input;
  wanted.sample_format = job.sample_format.value_or(input.sample_format);
  const AudioEncoding encoding = choose_encoding(job.output, wanted, job.sample_format.has_value());
  EqDesigner designer(input.format.rate_hz, input.speakers, EqDesigner::Use::kFile);
  EqSettings settings{job.preset, job.phase, false};
  EqDesign design = designer.design(settings);
  AudioWriter writer(job.output, wanted, encoding, {.if_exists = job.if_exists, .tags_from = job.input});

  EqFileResult result{.keeps_overload = encoding.sample_format == SampleFormat::kFloat ||
                                        encoding.sample_format == SampleFormat::kDouble};
  Passes passes(input, job.avoids_clipping ? 2 : 1, on_progress);
  if (job.avoids_clipping) {
    EqFileResult trial;
    run_through(reader, design, encoding.rate_hz, passes,
                [&](std::span<const float> samples) { measure_overload(samples, trial); });
    if (trial.clipped_samples > 0) {
      result.lowered_db = trial.peak_db - kHighestUnclippedDb;
      settings.preset.preamps.push_back({.gain_db = -result.lowered_db});
      design = designer.design(settings);
    }
    reader = AudioReader(job.input);
  }

  if (changes_nothing(design.filters) && holds_exactly(encoding.sample_format, input.sample_format)) {
    for (std::span<const double> frames = reader.read_exact(); !frames.empty();
         frames = reader.read_exact()) {
      writer.write_exact(frames);
      passes.advance(frames.size());
    }
  } else {
    run_through(reader, design, encoding.rate_hz, passes, [&](std::span<const float> samples) {
      measure_overload(samples, result);
      writer.write(samples);
    });
  }
  writer.finish();
  for (const auto& more : {design.report.warnings, encoding.notes, reader.warnings()})
    result.warnings.insert(result.warnings.end(), more.begin(), more.end());
  return result;
}

}  // namespace twiddle
