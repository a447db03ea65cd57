#include "analysis/spectrogram_overview.h"

#include "fft/vector_math.h"

namespace twiddle {

SpectrogramOverview::SpectrogramOverview(StreamFormat format, const Options& options)
    : format_(format), width_(options.width) {
  const uint64_t frames_per_pixel = options.expected_frames.value_or(format.frames_in(60)) / width_;
  const SpectrogramMode mode =
      options.mode.value_or(mode_for_pixels(SpectrogramMode::kSmooth, frames_per_pixel, format.rate_hz));
  const size_t longest_hop = longest_hop_frames(mode, format.rate_hz);
  const size_t hop =
      std::clamp<uint64_t>(frames_per_pixel, std::max<size_t>(longest_hop / 32, 1), longest_hop);
  // More would gain little speed, and blur a file that is shorter than its header says.
  constexpr uint64_t kMostHopsPerColumn = 16;
  grid_ = {mode, plain_window_frames(format.rate_hz), hop,
           std::clamp<uint64_t>(frames_per_pixel / hop, 1, kMostHopsPerColumn)};
  spectrogram_ = make_held_spectrogram(format, grid_);
  slots_.reserve(2 * width_);
}

void SpectrogramOverview::push(std::span<const float> frames) {
  frame_count_ += frames.size() / format_.channels;
  spectrogram_->push(frames, [&](const SpectrogramColumn& column) { take(column); });
}

void SpectrogramOverview::take(const SpectrogramColumn& column) {
  if (column_count_ == 2 * width_ * columns_per_slot_) {  // Full: every two slots become one.
    for (size_t i = 0; i < width_; ++i) {
      hold_highest(slots_[2 * i + 1], slots_[2 * i]);
      slots_[i] = slots_[2 * i];
    }
    slots_.resize(width_);
    columns_per_slot_ *= 2;
  }
  if (column_count_++ % columns_per_slot_ == 0) slots_.push_back(column);
  hold_highest(column, slots_.back());
}

std::vector<SpectrogramColumn> SpectrogramOverview::finish() {
  const uint64_t wanted_columns = (frame_count_ + grid_.hop_frames / 2) / grid_.column_frames() + 1;
  const std::vector<float> silence(grid_.hop_frames * format_.channels);
  while (column_count_ < wanted_columns)
    spectrogram_->push(silence, [&](const SpectrogramColumn& column) { take(column); });

  // Slot s is centred on hop (s + ½)·hops_per_slot - ½, and goes to the pixel that holds that moment.
  const auto hops_per_slot = static_cast<double>(grid_.hops_per_column * columns_per_slot_);
  const double slots_per_pixel = frame_count_ / hops_per_slot / grid_.hop_frames / width_;
  const auto first_slot = [&](size_t pixel) {
    return std::min<size_t>(std::lround(pixel * slots_per_pixel + 0.5 / hops_per_slot - 1e-9),
                            slots_.size() - 1);
  };
  std::vector<SpectrogramColumn> pixels(width_);
  for (size_t x = 0; x < width_; ++x) {
    pixels[x] = slots_[first_slot(x)];
    const size_t end = x + 1 == width_ ? slots_.size() : first_slot(x + 1);
    for (size_t slot = first_slot(x) + 1; slot < end; ++slot) hold_highest(slots_[slot], pixels[x]);
  }
  return pixels;
}

}  // namespace twiddle
