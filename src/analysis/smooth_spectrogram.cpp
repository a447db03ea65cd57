#include <algorithm>

#include "analysis/smooth_rows.h"
#include "analysis/spectrum.h"
#include "dsp/sliding_frames.h"
#include "fft/vector_math.h"

namespace twiddle {
namespace {

/// The picture that one length of window gives of a range of rows.
class SmoothLayer {
public:
  /// Its column is that of the frame `delay_hops` before the newest.
  SmoothLayer(double rate_hz, size_t length, size_t hop_frames, size_t delay_hops, size_t first_row,
              size_t end_row)
      : length_(length),
        delay_hops_(delay_hops),
        spread_hops_(spread_hops(length, hop_frames)),
        first_row_(first_row),
        frame_power_(WindowShape::kHann, length, length),
        rows_(rate_hz, length, first_row, end_row),
        newest_(length / 2 + 1),
        recent_(delay_hops + spread_hops_ + 1, std::vector<float>(rows_.bin_count())),
        power_(rows_.bin_count()),
        rows_db_(end_row - first_row) {}

  /// The frames that lie this far before and after a column's own, a quarter of a window, steady it.
  static size_t spread_hops(size_t length, size_t hop_frames) {
    return (length / 4 + hop_frames / 2) / hop_frames;
  }

  void take(const SlidingFrames& frames) {
    const SlidingFrames::Shape& shape = frames.shape();
    std::ranges::fill(newest_, 0.0F);
    for (size_t c = 0; c < shape.channels; ++c)
      frame_power_.add(frames.channel(c).subspan((shape.length - length_) / 2), 1.0F / shape.channels,
                       newest_);
    std::rotate(recent_.begin(), recent_.end() - 1, recent_.end());
    std::copy_n(newest_.begin(), rows_.bin_count(), recent_[0].begin());
  }

  size_t first_row() const { return first_row_; }

  /// The levels of its rows, valid until the next call.
  std::span<const float> draw() {
    std::ranges::fill(power_, 0.0F);
    add_scaled_samples(recent_[delay_hops_ - spread_hops_], 0.25F, power_);
    add_scaled_samples(recent_[delay_hops_], 0.5F, power_);
    add_scaled_samples(recent_[delay_hops_ + spread_hops_], 0.25F, power_);
    rows_.draw(power_, rows_db_);
    return rows_db_;
  }

private:
  size_t length_;
  size_t delay_hops_;
  size_t spread_hops_;
  size_t first_row_;
  FramePower frame_power_;
  SmoothRows rows_;
  std::vector<float> newest_;
  std::vector<std::vector<float>> recent_;  ///< The power of the last frames, newest first.
  std::vector<float> power_;
  std::vector<float> rows_db_;
};

/// Three lengths of window serve the
/// bass, the middle and the treble, and fade into each other over an octave.
class SmoothSpectrogram final : public Spectrogram {
public:
  SmoothSpectrogram(StreamFormat format, size_t hop_frames, size_t plain_frames)
      : frames_({format.channels, 2 * plain_frames, hop_frames, plain_frames}),
        hops_to_wait_(SmoothLayer::spread_hops(2 * plain_frames, hop_frames)) {
    const auto middle_row = static_cast<size_t>(SpectrogramRows::position_of(110));
    const auto treble_row = static_cast<size_t>(SpectrogramRows::position_of(900));
    const auto add_layer = [&](size_t length, size_t first_row, size_t end_row) {
      layers_.emplace_back(format.rate_hz, length, hop_frames, hops_to_wait_, first_row, end_row);
    };
    add_layer(2 * plain_frames, 0, middle_row + kFadeRows);
    add_layer(plain_frames, middle_row, treble_row + kFadeRows);
    add_layer(plain_frames / 2, treble_row, SpectrogramRows::kCount);
  }

  void push(std::span<const float> frames, const OnColumn& on_column) override {
    frames_.push(frames, [&] {
      for (SmoothLayer& layer : layers_) layer.take(frames_);
      if (hops_to_wait_ == 0) return on_column(blended());
      --hops_to_wait_;
    });
  }

private:
  static constexpr auto kFadeRows = static_cast<size_t>(SpectrogramRows::kPerOctave);

  SpectrogramColumn blended() {
    SpectrogramColumn column;
    for (SmoothLayer& layer : layers_) {
      const std::span<const float> rows_db = layer.draw();
      const std::span<float> place = std::span(column).subspan(layer.first_row());
      const size_t faded = layer.first_row() == 0 ? 0 : kFadeRows;
      for (size_t i = 0; i < faded; ++i) place[i] += (rows_db[i] - place[i]) * i / kFadeRows;
      std::ranges::copy(rows_db.subspan(faded), place.begin() + faded);
    }
    return column;
  }

  SlidingFrames frames_;
  size_t hops_to_wait_;
  std::vector<SmoothLayer> layers_;
};

}  // namespace

std::unique_ptr<Spectrogram> make_smooth_spectrogram(StreamFormat format, size_t hop_frames,
                                                     size_t plain_frames) {
  return std::make_unique<SmoothSpectrogram>(format, hop_frames, plain_frames);
}

}  // namespace twiddle
