#include "formats/audio_reader.h"

#include <fmt/core.h>

namespace twiddle {
namespace {

constexpr size_t kReadBlockFrames = 16384;
constexpr size_t kMaxFileChannels = 64;
constexpr double kLowestFileRateHz = 1000;
constexpr double kHighestFileRateHz = 768000;

std::unique_ptr<Decoder> open_decoder(const std::filesystem::path& path) {
  std::string reason;
  if (auto decoder = open_with_sndfile(path, false, reason)) return decoder;
  if (auto decoder = open_with_ffmpeg(path)) return decoder;
  if (auto decoder = open_with_sndfile(path, true, reason)) return decoder;
  throw std::runtime_error(
      fmt::format("cannot read {}: {}. If it is sound, install ffmpeg (apt install ffmpeg) and try again.",
                  path.string(), reason));
}

}  // namespace

AudioReader::AudioReader(const std::filesystem::path& path) : path_(path), decoder_(open_decoder(path)) {
  const StreamFormat format = info().format;
  if (format.channels > kMaxFileChannels || format.rate_hz < kLowestFileRateHz ||
      format.rate_hz > kHighestFileRateHz) {
    throw std::runtime_error(fmt::format(
        "{} has {} channels at {:g} Hz; the limits are {} channels and {:g} to {:g} Hz", path.string(),
        format.channels, format.rate_hz, kMaxFileChannels, kLowestFileRateHz, kHighestFileRateHz));
  }
}

std::span<float> AudioReader::read() {
  block_.resize(kReadBlockFrames * info().format.channels);
  const std::span<float> frames = std::span(block_).first(decoder_->read(block_));
  if (integer_bits(info().sample_format) == 0) broken_samples_ += silence_broken_samples(frames);
  return frames;
}

std::span<const double> AudioReader::read_exact() {
  exact_block_.resize(kReadBlockFrames * info().format.channels);
  const std::span<double> frames = std::span(exact_block_).first(decoder_->read(exact_block_));
  for (double& sample : frames) {
    if (!std::isfinite(sample)) {
      sample = 0;
      ++broken_samples_;
    }
  }
  return frames;
}

std::vector<std::string> AudioReader::warnings() const {
  std::vector<std::string> all = decoder_->warnings;
  if (broken_samples_ > 0) {
    all.push_back(fmt::format("{} holds samples that are NaN or endless ({} of them); they count as silence",
                              path_.string(), broken_samples_));
  }
  return all;
}

}  // namespace twiddle
