#pragma once

#include <array>
#include <cstdint>
#include <mutex>
#include <optional>
#include <vector>

#include "analysis/spectrogram.h"

namespace twiddle {

/// The last minute of the live spectrogram, as levels, so that any range or colour can be drawn from it.
/// The analysis thread appends; the window reads.
class SpectrogramHistory {
public:
  static constexpr size_t kCapacity = 6144;
  static constexpr double kColumnsPerSecond = 93.75;

  /// A stored value runs from 0 to 65535 over this range.
  static constexpr float kLowestDb = -180;
  static constexpr float kHighestDb = 20;

  using StoredColumn = std::array<uint16_t, SpectrogramRows::kCount>;

  struct Extent {
    uint64_t column_count = 0;    ///< Ever appended. The last kCapacity are kept.
    uint64_t sounding_until = 0;  ///< All columns from here on are silent.
    double column_seconds = 1 / kColumnsPerSecond;
  };

  void append(const SpectrogramColumn& column, double column_seconds);
  Extent extent() const;

  /// Copies the columns from `first` on, which must lie within the extent.
  void copy(uint64_t first, std::span<StoredColumn> columns) const;

  /// The highest level in a block of columns and rows; nothing outside the history.
  std::optional<double> highest_db(int64_t first_column, size_t column_count, long first_row,
                                   size_t row_count) const;

private:
  mutable std::mutex mutex_;
  std::vector<StoredColumn> columns_;
  Extent extent_;
};

}  // namespace twiddle
