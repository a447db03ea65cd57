#include "analysis/held_spectrogram.h"

#include <algorithm>
#include <numbers>
#include <optional>

#include "analysis/spectrum.h"
#include "analysis/spectrum_slices.h"
#include "dsp/channels.h"
#include "dsp/window.h"
#include "fft/complex_fft.h"
#include "fft/vector_math.h"

namespace twiddle {
namespace {

/// Holds the finished columns of any spectrogram.
class HeldColumns final : public Spectrogram {
public:
  HeldColumns(StreamFormat format, const SpectrogramGrid& grid, size_t skipped_hops)
      : hops_(make_spectrogram(grid.mode, format, grid.hop_frames, grid.plain_frames)),
        hops_per_column_(grid.hops_per_column),
        hop_(-static_cast<int64_t>(skipped_hops)) {}

  void push(std::span<const float> frames, const OnColumn& on_column) override {
    hops_->push(frames, [&](const SpectrogramColumn& column) {
      if (hop_++ < 0) return;
      if (hop_ == 1) highest_ = column;
      hold_highest(column, highest_);
      if (hop_ < hops_per_column_) return;
      hop_ = 0;
      on_column(highest_);
    });
  }

private:
  std::unique_ptr<Spectrogram> hops_;
  int64_t hops_per_column_;
  int64_t hop_;
  SpectrogramColumn highest_{};
};

/// The plain mode at long hops, where speed counts. It holds the power of bins, so that levels and rows are
/// worked out once a column, and it reads the frames where they lie.
class HeldBins final : public Spectrogram {
public:
  HeldBins(StreamFormat format, const SpectrogramGrid& grid, size_t skipped_hops)
      : channels_(format.channels),
        length_(grid.plain_frames),
        hop_samples_(grid.hop_frames * channels_),
        hops_per_column_(grid.hops_per_column),
        hop_(-static_cast<int64_t>(skipped_hops)),
        rows_(SpectrogramRows::edges_hz(), format.rate_hz / length_, length_ / 2 + 1),
        rest_(length_ / 2 * channels_),
        highest_(length_ / 2 + 1) {
    if (channels_ == 2) {
      pair_.emplace(length_);
    } else {
      each_.emplace(length_);
    }
  }

  void push(std::span<const float> frames, const OnColumn& on_column) override {
    const size_t window_samples = length_ * channels_;
    const size_t old_samples = rest_.size();
    for (size_t start = 0;; start += hop_samples_) {
      if (start + window_samples > old_samples + frames.size()) {
        rest_.erase(rest_.begin(), rest_.begin() + std::min(start, old_samples));
        rest_.insert(rest_.end(), frames.begin() + (std::max(start, old_samples) - old_samples),
                     frames.end());
        return;
      }
      const std::span<const float> old_part = std::span(rest_).subspan(std::min(start, old_samples));
      take(old_part,
           frames.subspan(std::max(start, old_samples) - old_samples, window_samples - old_part.size()),
           on_column);
    }
  }

private:
  /// Stereo frames are complex numbers as they stand, so one transform serves both sides.
  struct Pair {
    explicit Pair(size_t length) : fft(length), window(2 * length), windowed(length), bins(length) {
      const AlignedVector<float> hann = make_window(WindowShape::kHann, length);
      const auto gain = static_cast<float>(std::sqrt(sine_power_scale(hann) / 4));
      for (size_t i = 0; i < window.size(); ++i) window[i] = gain * hann[i / 2];
    }

    void hold(std::span<const float> head, std::span<const float> tail, std::span<float> highest) {
      const std::span samples(reinterpret_cast<float*>(windowed.data()), window.size());
      multiply_samples(head, window, samples);
      multiply_samples(tail, std::span(window).subspan(head.size()), samples.subspan(head.size()));
      fft.forward(windowed, bins);
      // These two bins have no mirror image to stand in for.
      bins[0] *= std::numbers::sqrt2_v<float> / 2;
      bins[bins.size() / 2] *= std::numbers::sqrt2_v<float> / 2;
      hold_highest_pair_power(bins, highest);
    }

    ComplexFft fft;
    AlignedVector<float> window;
    AlignedVector<Complex> windowed;
    AlignedVector<Complex> bins;
  };

  struct EachChannel {
    explicit EachChannel(size_t length) : frame_power(WindowShape::kHann, length, length), frame(length) {}

    void hold(std::span<const float> head, std::span<const float> tail, std::span<float> highest) {
      const size_t channels = (head.size() + tail.size()) / frame.size();
      power.assign(highest.size(), 0);
      for (size_t c = 0; c < channels; ++c) {
        extract_channel(head, channels, c, frame);
        extract_channel(tail, channels, c, std::span(frame).subspan(head.size() / channels));
        frame_power.add(frame, 1.0F / channels, power);
      }
      hold_highest(power, highest);
    }

    FramePower frame_power;
    AlignedVector<float> frame;
    std::vector<float> power;
  };

  /// One window's frames, in two parts.
  void take(std::span<const float> head, std::span<const float> tail, const OnColumn& on_column) {
    if (hop_++ < 0) return;
    if (pair_) pair_->hold(head, tail, highest_);
    if (each_) each_->hold(head, tail, highest_);
    if (hop_ < hops_per_column_) return;
    hop_ = 0;
    SpectrogramColumn column;
    power_to_decibels(highest_, highest_);
    rows_.fit(highest_, column);
    std::ranges::fill(highest_, 0.0F);
    on_column(column);
  }

  size_t channels_;
  size_t length_;
  size_t hop_samples_;
  int64_t hops_per_column_;
  int64_t hop_;
  SpectrumSlices rows_;
  std::optional<Pair> pair_;
  std::optional<EachChannel> each_;
  std::vector<float> rest_;  ///< What has come of the next window.
  std::vector<float> highest_;
};

}  // namespace

std::unique_ptr<Spectrogram> make_held_spectrogram(StreamFormat format, const SpectrogramGrid& grid,
                                                   size_t skipped_hops) {
  if (grid.mode == SpectrogramMode::kPlain && 2 * grid.column_frames() >= grid.plain_frames)
    return std::make_unique<HeldBins>(format, grid, skipped_hops);
  return std::make_unique<HeldColumns>(format, grid, skipped_hops);
}

}  // namespace twiddle
