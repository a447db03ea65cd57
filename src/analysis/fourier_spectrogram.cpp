#include "analysis/spectrogram.h"
#include "analysis/spectrum.h"
#include "analysis/spectrum_slices.h"
#include "dsp/sliding_frames.h"
#include "fft/vector_math.h"

namespace twiddle {
namespace {

/// In the multi-resolution picture, each window serves where it holds this many cycles. The longest is then
/// 1.4 s, which parts E1 from F1.
constexpr double kCyclesPerWindow = 60;

/// One window length for the whole picture, or a ladder of them, halving with each octave.
class FourierSpectrogram final : public Spectrogram {
public:
  FourierSpectrogram(StreamFormat format, size_t hop_frames, size_t longest, size_t shortest)
      : frames_({format.channels, longest, hop_frames, longest / 2}) {
    for (size_t length = longest; length >= shortest; length /= 2) {
      // Padding smooths the bass, where a bin spans many rows. Whoever takes long hops wants speed instead.
      const size_t fft_size = longest == shortest && 2 * hop_frames < length ? 2 * length : length;
      tiers_.push_back(
          {length, SpectrogramRows::position_of(kCyclesPerWindow * format.rate_hz / length),
           FramePower(WindowShape::kHann, length, fft_size),
           SpectrumSlices(SpectrogramRows::edges_hz(), format.rate_hz / fft_size, fft_size / 2 + 1),
           fft_size / 2 + 1, length});
    }
  }

  void push(std::span<const float> frames, const OnColumn& on_column) override {
    frames_.push(frames, [&] {
      for (Tier& tier : tiers_) refresh(tier);
      on_column(tiers_.size() == 1 ? tiers_[0].column : blended());
    });
  }

private:
  struct Tier {
    size_t length;
    double home_row;
    FramePower frame_power;
    SpectrumSlices rows;
    size_t bin_count;
    size_t stale_frames;
    SpectrogramColumn column{};
  };

  void refresh(Tier& tier) {
    const SlidingFrames::Shape& shape = frames_.shape();
    tier.stale_frames += shape.hop;
    if (tiers_.size() > 1 && tier.stale_frames < tier.length / 32) return;  // A long window changes slowly.
    tier.stale_frames = 0;
    power_.assign(tier.bin_count, 0);
    for (size_t c = 0; c < shape.channels; ++c) {
      tier.frame_power.add(frames_.channel(c).subspan((shape.length - tier.length) / 2),
                           1.0F / shape.channels, power_);
    }
    power_to_decibels(power_, power_);
    tier.rows.fit(power_, tier.column);
  }

  SpectrogramColumn blended() const {
    SpectrogramColumn column;
    for (size_t row = 0; row < column.size(); ++row) {
      const double place =
          std::clamp((row - tiers_[0].home_row) / SpectrogramRows::kPerOctave, 0.0, tiers_.size() - 1.0);
      const size_t lower = std::min(static_cast<size_t>(place), tiers_.size() - 2);
      const float from = tiers_[lower].column[row];
      column[row] = from + static_cast<float>(place - lower) * (tiers_[lower + 1].column[row] - from);
    }
    return column;
  }

  SlidingFrames frames_;
  std::vector<Tier> tiers_;
  std::vector<float> power_;
};

}  // namespace

std::unique_ptr<Spectrogram> make_fourier_spectrogram(StreamFormat format, size_t hop_frames,
                                                      size_t longest_frames, size_t shortest_frames) {
  return std::make_unique<FourierSpectrogram>(format, hop_frames, longest_frames, shortest_frames);
}

}  // namespace twiddle
