#include "analysis/spectrogram.h"

#include "analysis/spectrum.h"
#include "analysis/spectrum_slices.h"
#include "dsp/sliding_frames.h"
#include "fft/vector_math.h"

namespace twiddle {
namespace {

class PlainSpectrogram final : public Spectrogram {
public:
  PlainSpectrogram(StreamFormat format, size_t length, size_t hop_frames)
      : frames_({format.channels, length, hop_frames, length / 2}),
        frame_power_(WindowShape::kHann, length, 2 * length),
        power_(length + 1),
        rows_(SpectrogramRows::edges_hz(), format.rate_hz / (2 * length), power_.size()) {}

  void push(std::span<const float> frames, const OnColumn& on_column) override {
    frames_.push(frames, [&] {
      const size_t channels = frames_.shape().channels;
      std::ranges::fill(power_, 0.0F);
      for (size_t c = 0; c < channels; ++c) frame_power_.add(frames_.channel(c), 1.0F / channels, power_);
      power_to_decibels(power_, power_);
      SpectrogramColumn column;
      rows_.fit(power_, column);
      on_column(column);
    });
  }

private:
  SlidingFrames frames_;
  FramePower frame_power_;
  std::vector<float> power_;
  SpectrumSlices rows_;
};

}  // namespace

std::unique_ptr<Spectrogram> make_spectrogram(StreamFormat format, size_t hop_frames) {
  return std::make_unique<PlainSpectrogram>(format, std::bit_ceil(format.frames_in(0.08)), hop_frames);
}

}  // namespace twiddle
