#include "engine/spectrogram_history.h"

namespace twiddle {
namespace {

constexpr float kStepsPerDb = 65535 / (SpectrogramHistory::kHighestDb - SpectrogramHistory::kLowestDb);

}  // namespace

void SpectrogramHistory::append(const SpectrogramColumn& column, double column_seconds) {
  StoredColumn stored;
  uint16_t any_bits = 0;
  for (size_t row = 0; row < column.size(); ++row) {
    stored[row] =
        static_cast<uint16_t>(std::min(std::max((column[row] - kLowestDb) * kStepsPerDb, 0.0F), 65535.0F));
    any_bits |= stored[row];
  }
  const std::lock_guard lock(mutex_);
  columns_.reserve(kCapacity);
  if (columns_.size() < kCapacity) columns_.emplace_back();
  columns_[extent_.column_count++ % kCapacity] = stored;
  extent_.column_seconds = column_seconds;
  if (any_bits != 0) extent_.sounding_until = extent_.column_count;
}

SpectrogramHistory::Extent SpectrogramHistory::extent() const {
  const std::lock_guard lock(mutex_);
  return extent_;
}

void SpectrogramHistory::copy(uint64_t first, std::span<StoredColumn> columns) const {
  const std::lock_guard lock(mutex_);
  for (StoredColumn& column : columns) column = columns_[first++ % kCapacity];
}

std::optional<double> SpectrogramHistory::highest_db(int64_t first_column, size_t column_count,
                                                     long first_row, size_t row_count) const {
  const std::lock_guard lock(mutex_);
  const auto newest = static_cast<int64_t>(extent_.column_count);
  const int64_t end_column = std::min<int64_t>(first_column + column_count, newest);
  const long end_row = std::min<long>(first_row + static_cast<long>(row_count), SpectrogramRows::kCount);
  int highest = -1;
  for (int64_t column = std::max<int64_t>(first_column, newest - columns_.size()); column < end_column;
       ++column) {
    for (long row = std::max(first_row, 0L); row < end_row; ++row)
      highest = std::max<int>(highest, columns_[column % kCapacity][row]);
  }
  if (highest < 0) return std::nullopt;
  return kLowestDb + highest / kStepsPerDb;
}

}  // namespace twiddle
