#include "formats/audio/audio_reader.h"

#include <fmt/core.h>

namespace twiddle {
namespace {

constexpr size_t kReadBlockFrames = 16384;
constexpr size_t kMaxFileChannels = 64;
constexpr double kLowestFileRateHz = 1000;
constexpr double kHighestFileRateHz = 768000;

std::unique_ptr<Decoder> open_any_decoder(const AudioSource& source) {
  std::string reason;
  if (auto decoder = open_with_sndfile(source, false, reason)) return decoder;
  if (auto decoder = open_with_ffmpeg(source)) return decoder;
  if (auto decoder = open_with_sndfile(source, true, reason)) return decoder;
  throw std::runtime_error(
      fmt::format("cannot read {}: {}. If it is sound, install ffmpeg (apt install ffmpeg) and try again.",
                  source.name.string(), reason));
}

}  // namespace

std::unique_ptr<Decoder> open_decoder(const AudioSource& source) {
  std::unique_ptr<Decoder> decoder = open_any_decoder(source);
  const StreamFormat format = decoder->info.format;
  if (format.channels > kMaxFileChannels || format.rate_hz < kLowestFileRateHz ||
      format.rate_hz > kHighestFileRateHz) {
    throw std::runtime_error(fmt::format(
        "{} has {} channels at {:g} Hz; the limits are {} channels and {:g} to {:g} Hz", source.name.string(),
        format.channels, format.rate_hz, kMaxFileChannels, kLowestFileRateHz, kHighestFileRateHz));
  }
  // Programs call a lone channel left or centre as they please, and often leave a pair without names.
  Speakers& speakers = decoder->info.speakers;
  if (format.channels == 1 ? speakers[0] != "LFE"
                           : format.channels == 2 && std::ranges::count(speakers, "") > 0)
    speakers = default_speakers(format.channels);
  return decoder;
}

AudioReader::AudioReader(const AudioSource& source) : path_(source.name), decoder_(open_ogg_chain(source)) {
  if (!decoder_) decoder_ = open_decoder(source);
  order_ = ChannelOrder::into_wav_order(info().speakers);
  order_.apply(std::span(decoder_->info.speakers));
}

std::span<float> AudioReader::read() {
  block_.resize(kReadBlockFrames * info().format.channels);
  const std::span<float> frames = std::span(block_).first(decoder_->read(block_));
  order_.apply(frames);
  if (integer_bits(info().sample_format) == 0) broken_samples_ += silence_broken_samples(frames);
  return frames;
}

std::span<const double> AudioReader::read_exact() {
  exact_block_.resize(kReadBlockFrames * info().format.channels);
  const std::span<double> frames = std::span(exact_block_).first(decoder_->read(exact_block_));
  order_.apply(frames);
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
