#pragma once

#include "analysis/spectrogram.h"

namespace twiddle {

/// How a picture's columns are made of windows.
struct SpectrogramGrid {
  SpectrogramMode mode = SpectrogramMode::kPlain;
  size_t plain_frames = 0;  ///< The plain window. The other modes' windows are multiples of it.
  size_t hop_frames = 0;
  uint64_t hops_per_column = 1;

  uint64_t column_frames() const { return hop_frames * hops_per_column; }
  bool operator==(const SpectrogramGrid&) const = default;
};

/// Each column holds the highest levels of its hops, so no click is lost however long a column is. Hop h is
/// centred on frame h·hop, and the first `skipped_hops` belong to no column.
std::unique_ptr<Spectrogram> make_held_spectrogram(StreamFormat format, const SpectrogramGrid& grid,
                                                   size_t skipped_hops = 0);

}  // namespace twiddle
