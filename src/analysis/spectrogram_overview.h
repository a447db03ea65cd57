#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "analysis/held_spectrogram.h"

namespace twiddle {

/// A whole file's spectrogram in a fixed amount of memory. Each pixel holds the highest level under it, so
/// a single click in an hour still shows.
class SpectrogramOverview {
public:
  struct Options {
    size_t width = 0;
    std::optional<uint64_t> expected_frames;
    std::optional<SpectrogramMode> mode;  ///< With none, smooth if a pixel is short enough to show it.
  };

  SpectrogramOverview(StreamFormat format, const Options& options);

  void push(std::span<const float> frames);

  /// After the last push(): a column for each pixel across.
  std::vector<SpectrogramColumn> finish();
  double seconds() const { return frame_count_ / format_.rate_hz; }

private:
  void take(const SpectrogramColumn& column);

  StreamFormat format_;
  size_t width_;
  SpectrogramGrid grid_;
  std::unique_ptr<Spectrogram> spectrogram_;
  uint64_t frame_count_ = 0;
  uint64_t column_count_ = 0;
  size_t columns_per_slot_ = 1;
  std::vector<SpectrogramColumn> slots_;
};

}  // namespace twiddle
