#include "analysis/spectrogram.h"
#include "dsp/sliding_frames.h"
#include "dsp/stft.h"
#include "dsp/window.h"
#include "fft/vector_math.h"

namespace twiddle {
namespace {

/// Moves each bin's power to the time and the frequency that its phase points to (Auger and Flandrin).
/// Those come from two more transforms: with the window times time, and with the window's slope.
class ReassignedSpectrogram final : public Spectrogram {
public:
  ReassignedSpectrogram(StreamFormat format, size_t hop_frames, size_t plain_frames)
      : rate_hz_(format.rate_hz),
        frames_({format.channels, 2 * plain_frames, hop_frames, plain_frames}),
        reach_columns_(3 * plain_frames / (4 * hop_frames) + 1),
        pending_(2 * reach_columns_ + 1) {
    // A partial must be alone in its main lobe to be drawn true, which asks for longer windows in the bass.
    tiers_.emplace_back(2 * plain_frames, 0, 300);
    tiers_.emplace_back(plain_frames, 300, 1200);
    tiers_.emplace_back(plain_frames / 2, 1200, rate_hz_ / 2);
  }

  void push(std::span<const float> frames, const OnColumn& on_column) override {
    frames_.push(frames, [&] {
      for (Tier& tier : tiers_) {
        gather(tier);
        scatter(tier);
      }
      // No later frame can reach the oldest pending column.
      SpectrogramColumn& oldest = pending_[frame_count_ % pending_.size()];
      power_to_decibels(oldest, oldest);
      if (frame_count_++ >= reach_columns_) on_column(oldest);
      oldest.fill(0);
    });
  }

private:
  struct Tier {
    Tier(size_t length, double from_hz, double to_hz)
        : low_hz(from_hz),
          high_hz(to_hz),
          stft(make_window(WindowShape::kHann, length), length),
          timed_window(length),
          sloped_window(length),
          plain(stft.bin_count()),
          timed(stft.bin_count()),
          sloped(stft.bin_count()) {
      for (size_t n = 0; n < length; ++n) {
        timed_window[n] = static_cast<float>(stft.window()[n] * (n - length / 2.0));
        sloped_window[n] = static_cast<float>(std::sin(kTwoPi * n / length) / 2);  // In bins.
      }
    }

    double low_hz;
    double high_hz;
    Stft stft;
    AlignedVector<float> timed_window;
    AlignedVector<float> sloped_window;
    AlignedVector<Complex> plain;
    AlignedVector<Complex> timed;
    AlignedVector<Complex> sloped;
  };

  /// Over all channels; the shifts are weighted by power.
  struct Bin {
    float power = 0;
    float shift_frames = 0;
    float shift_bins = 0;
  };

  void gather(Tier& tier) {
    const size_t length = tier.stft.fft_size();
    const size_t end =
        std::min(static_cast<size_t>(tier.high_hz * length / rate_hz_) + 4, tier.stft.bin_count());
    bins_.assign(end, {});
    for (size_t c = 0; c < frames_.shape().channels; ++c) {
      const std::span<const float> frame = frames_.channel(c).subspan((frames_.shape().length - length) / 2);
      tier.stft.forward(frame, tier.plain);
      tier.stft.forward_under(tier.timed_window, frame, tier.timed);
      tier.stft.forward_under(tier.sloped_window, frame, tier.sloped);
      for (size_t k = 0; k < end; ++k) {
        const Complex plain = tier.plain[k];
        const Complex timed = tier.timed[k];
        const Complex sloped = tier.sloped[k];
        bins_[k].power += std::norm(plain);
        bins_[k].shift_frames += timed.real() * plain.real() + timed.imag() * plain.imag();
        bins_[k].shift_bins += sloped.real() * plain.imag() - sloped.imag() * plain.real();
      }
    }
  }

  void scatter(const Tier& tier) {
    const auto length = static_cast<float>(tier.stft.fft_size());
    // A tone's bins all land in one cell, and their sum is a Hann window's 1.5 bins times its power.
    const float scale = 16 / (1.5F * length * length * frames_.shape().channels);
    const auto bin_hz = static_cast<float>(rate_hz_ / length);
    const auto hop = static_cast<float>(frames_.shape().hop);
    const size_t oldest = frame_count_ % pending_.size();
    for (size_t k = 1; k < bins_.size(); ++k) {
      const Bin& bin = bins_[k];
      if (bin.power * scale < 1e-18F) continue;
      const float hz = (k + bin.shift_bins / bin.power) * bin_hz;
      const float column = bin.shift_frames / (bin.power * hop) + reach_columns_ + 0.5F;
      if (!(hz >= std::max(tier.low_hz, SpectrogramRows::kLowestHz) && hz < tier.high_hz && column >= 0 &&
            column < pending_.size()))
        continue;
      const auto row = static_cast<size_t>(SpectrogramRows::kPerOctave *
                                           std::log2(hz / static_cast<float>(SpectrogramRows::kLowestHz)));
      const size_t slot = oldest + static_cast<size_t>(column);
      if (row < SpectrogramRows::kCount)
        pending_[slot < pending_.size() ? slot : slot - pending_.size()][row] += scale * bin.power;
    }
  }

  double rate_hz_;
  SlidingFrames frames_;
  size_t reach_columns_;
  std::vector<SpectrogramColumn> pending_;  ///< A ring of power, around the newest frame's own column.
  size_t frame_count_ = 0;
  std::vector<Tier> tiers_;
  std::vector<Bin> bins_;
};

}  // namespace

std::unique_ptr<Spectrogram> make_reassigned_spectrogram(StreamFormat format, size_t hop_frames,
                                                         size_t plain_frames) {
  return std::make_unique<ReassignedSpectrogram>(format, hop_frames, plain_frames);
}

}  // namespace twiddle
