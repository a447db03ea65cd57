#include "engine/denoise_file.h"

#include <fmt/core.h>

#include <limits>

#include "formats/audio/audio_reader.h"
#include "repair/denoiser.h"
#include "repair/noise_finder.h"

namespace twiddle {
namespace {

/// A span may end this far past the file, as when its length was rounded.
constexpr double kNoiseSpanSlackSeconds = 0.05;

/// Hiss above this is hardly heard, so a sample that ends there lacks nothing.
constexpr double kHighestHissHz = 16000;

constexpr uint64_t kAllNoiseFrames = std::numeric_limits<uint64_t>::max();

class FileDenoiseStage final : public Stage {
public:
  FileDenoiseStage(StreamFormat format, const DenoiseSettings& settings)
      : denoiser_(format, Denoiser::Use::kFile),
        noise_bins_(noise_in_bins(*settings.noise, format.rate_hz, denoiser_.hop())) {
    denoiser_.set_noise(noise_bins_);
    denoiser_.set_reduction(settings.reduce_db, settings.plays_removed);
  }

  void process(std::span<float> frames) noexcept override { denoiser_.process(frames); }
  size_t delay_frames() const noexcept override { return denoiser_.delay_frames(); }

private:
  Denoiser denoiser_;
  std::vector<float> noise_bins_;
};

/// Adds the next `frame_count` frames to `listener`, and returns how many there were.
template <class Listener>
uint64_t listen_for_noise(AudioReader& reader, uint64_t frame_count, Listener& listener,
                          const OnProgress& on_progress) {
  const size_t channels = reader.info().format.channels;
  const double expected = std::min(frame_count, reader.info().expected_frames.value_or(0));
  uint64_t done = 0;
  while (done < frame_count) {
    const std::span<const float> frames = reader.read();
    if (frames.empty()) break;
    const size_t count = std::min<uint64_t>(frames.size() / channels, frame_count - done);
    listener.add(frames.first(count * channels));
    done += count;
    on_progress(expected > 0 ? std::optional(std::min(done / expected, 1.0)) : std::nullopt);
  }
  return done;
}

NoiseProfile learnt_noise(const NoiseLearner& learner, const AudioReader& reader) {
  try {
    return learner.profile();
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(fmt::format("{}: {}", reader.name(), error.what()));
  }
}

}  // namespace

NoiseProfile noise_in_span(const std::filesystem::path& path, TimeSpan span, const OnProgress& on_progress) {
  AudioReader reader(path);
  const StreamFormat format = reader.info().format;
  const auto outside = [&] {
    const std::optional<uint64_t> length = reader.info().expected_frames;
    return std::runtime_error(fmt::format(
        "{}: the noise sample from {:g} to {:g} s lies outside the file{}", reader.name(), span.start_seconds,
        span.end_seconds, length ? fmt::format(", which lasts {:.2f} s", *length / format.rate_hz) : ""));
  };
  if (span.start_seconds < 0) throw outside();
  const uint64_t wanted = format.frames_in(std::max(0.0, span.seconds()));
  if (span.start_seconds > 0) reader.seek(format.frames_in(span.start_seconds));
  NoiseLearner learner(format);
  const uint64_t found = listen_for_noise(reader, wanted, learner, on_progress);
  if (found + format.frames_in(kNoiseSpanSlackSeconds) < wanted) throw outside();
  return learnt_noise(learner, reader);
}

NoiseProfile noise_in_file(const std::filesystem::path& path, const OnProgress& on_progress) {
  AudioReader reader(path);
  NoiseLearner learner(reader.info().format);
  listen_for_noise(reader, kAllNoiseFrames, learner, on_progress);
  return learnt_noise(learner, reader);
}

MakeTreatment denoise_treatment(const std::filesystem::path& input, DenoiseSettings settings,
                                const OnProgress& on_progress) {
  const auto leave_alone = [](const std::vector<std::string>& warnings) {
    return [warnings](const SoundLayout&) { return Treatment{.warnings = warnings}; };
  };
  if (!settings.is_on || (settings.reduce_db <= 0 && !settings.plays_removed)) return leave_alone({});
  std::vector<std::string> warnings;
  if (!settings.noise) {
    AudioReader reader(input);
    NoiseFinder finder(reader.info().format);
    listen_for_noise(reader, kAllNoiseFrames, finder, on_progress);
    const std::optional<NoiseProfile> found = finder.profile();
    if (!found) {
      warnings.push_back(
          fmt::format("{} has no pause with steady noise, so nothing is taken away. If it is noisy, give a "
                      "sample of the noise.",
                      reader.name()));
      if (!settings.plays_removed) return leave_alone(warnings);
      settings.reduce_db = 0;
    }
    settings.noise = std::make_shared<NoiseProfile>(found.value_or(NoiseProfile()));
  }
  return [settings, warnings](const SoundLayout& layout) {
    Treatment treatment{.stages = {std::make_shared<FileDenoiseStage>(layout, settings)},
                        .warnings = warnings};
    const double top_hz = settings.noise->rate_hz / 2;
    if (top_hz > 0 && top_hz < std::min(layout.rate_hz / 2, kHighestHissHz)) {
      treatment.warnings.push_back(fmt::format(
          "the noise sample has a rate of {:g} Hz, so noise above {:g} Hz stays", 2 * top_hz, top_hz));
    }
    return treatment;
  };
}

}  // namespace twiddle
