#include "dsp/bending_resampler.h"

#include <soxr.h>

#include <stdexcept>
#include <vector>

namespace twiddle {

BendingResampler::BendingResampler(double ratio, size_t channels, double largest_bend)
    : ratio_(ratio), channels_(channels), converter_(nullptr, &soxr_delete) {
  const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, SOXR_VR);
  converter_.reset(
      soxr_create(ratio_ * (1 + 2 * largest_bend), 1, channels_, nullptr, nullptr, &quality, nullptr));
  if (!converter_) throw std::runtime_error("cannot convert between the input's and the output's rate");
  // soxr grows its buffers as it needs them. Silence in larger pieces than it will ever get again, at both
  // ends of the range, makes it do all of that now.
  const std::vector<float> in(32 * kPieceFrames * channels_);
  std::vector<float> out(static_cast<size_t>(2 * in.size() / ratio_) + in.size());
  for (const double bend : {1.0, -1.0, 1.0, 0.0}) {
    set_bend(bend * largest_bend);
    for (int round = 0; round < 4; ++round) convert(in, out);
  }
}

size_t BendingResampler::convert(std::span<const float> in, std::span<float> out) noexcept {
  static constexpr float kNothing = 0;  // To soxr, a null input is the end of the sound.
  size_t count = 0;
  soxr_process(converter_.get(), in.empty() ? &kNothing : in.data(), in.size() / channels_, nullptr,
               out.data(), out.size() / channels_, &count);
  return count;
}

void BendingResampler::set_bend(double bend) noexcept {
  soxr_set_io_ratio(converter_.get(), ratio_ * (1 + bend), 0);
}

}  // namespace twiddle
