#include "dsp/resampler.h"

#include <soxr.h>

#include <stdexcept>
#include <string>

namespace twiddle {
namespace {

void require_converted(soxr_error_t error) {
  if (error != nullptr) throw std::runtime_error(std::string("cannot convert the sample rate: ") + error);
}

}  // namespace

Resampler::Resampler(StreamFormat from, double to_rate_hz)
    : channels_(from.channels), ratio_(to_rate_hz / from.rate_hz), converter_(nullptr, &soxr_delete) {
  if (from.rate_hz == to_rate_hz) return;
  soxr_error_t error = nullptr;
  const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_VHQ, 0);
  converter_.reset(soxr_create(from.rate_hz, to_rate_hz, channels_, &error, nullptr, &quality, nullptr));
  require_converted(error);
}

std::span<const float> Resampler::process(std::span<const float> frames) {
  if (!converter_ || frames.empty()) return frames;
  return convert(frames.data(), frames.size() / channels_);
}

std::span<const float> Resampler::finish() {
  if (!converter_) return {};
  const std::span<const float> rest = convert(nullptr, 0);
  soxr_clear(converter_.get());
  return rest;
}

std::span<const float> Resampler::convert(const float* frames, size_t frame_count) {
  // With room for all that is held back too, soxr takes the whole input in one call.
  const auto room = static_cast<size_t>(frame_count * ratio_ + soxr_delay(converter_.get())) + 16;
  output_.resize(room * channels_);
  size_t made = 0;
  const soxr_error_t error =
      soxr_process(converter_.get(), frames, frame_count, nullptr, output_.data(), room, &made);
  require_converted(error);
  return std::span(output_).first(made * channels_);
}

}  // namespace twiddle
