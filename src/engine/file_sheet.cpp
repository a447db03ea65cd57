#include "engine/file_sheet.h"

#include <algorithm>

namespace twiddle {
namespace {

/// Columns up to this many pixels wide are drawn as they are, since a blend would dull a click.
constexpr double kWidestUnblendedPixels = 1.5;

void copy_to_pixel(const FileColumn& column, FileColumn& pixel) {
  pixel = column;
}
void copy_to_pixel(const FileColumn& column, WaveSlice& pixel) {
  pixel = column.wave;
}

void blend_into_pixel(const FileColumn& column, float share, WaveSlice& pixel) {
  const auto blend = [&](float& value, float towards) { value += share * (towards - value); };
  for (size_t side = 0; side < 2; ++side) {
    blend(pixel.sides[side].lowest, column.wave.sides[side].lowest);
    blend(pixel.sides[side].highest, column.wave.sides[side].highest);
  }
  blend(pixel.mean_square, column.wave.mean_square);
}

void blend_into_pixel(const FileColumn& column, float share, FileColumn& pixel) {
  for (size_t row = 0; row < pixel.levels.size(); ++row)
    pixel.levels[row] =
        static_cast<int16_t>(pixel.levels[row] + share * (column.levels[row] - pixel.levels[row]));
  blend_into_pixel(column, share, pixel.wave);
}

void join_into_pixel(const FileColumn& column, size_t count, WaveSlice& pixel) {
  for (size_t side = 0; side < 2; ++side) pixel.sides[side].include(column.wave.sides[side]);
  pixel.mean_square += (column.wave.mean_square - pixel.mean_square) / static_cast<float>(count + 1);
}

void join_into_pixel(const FileColumn& column, size_t count, FileColumn& pixel) {
  pixel.join(column, count);
}

template <class Pixel>
bool read_sheet(const FileSheet& sheet, double start_frame, double end_frame, Pixel& pixel) {
  const double from = start_frame / static_cast<double>(sheet.grid.column_frames());
  const double to = end_frame / static_cast<double>(sheet.grid.column_frames());
  const double middle = (from + to) / 2;
  const auto home = static_cast<int64_t>(std::floor(middle));
  if (sheet.at(home) == nullptr) return false;
  copy_to_pixel(*sheet.at(home), pixel);
  if ((to - from) * kWidestUnblendedPixels < 1) {
    const double off_centre = middle - home - 0.5;
    if (const FileColumn* neighbour = sheet.at(off_centre < 0 ? home - 1 : home + 1))
      blend_into_pixel(*neighbour, static_cast<float>(std::abs(off_centre)), pixel);
    return true;
  }
  size_t count = 1;
  const int64_t end = std::min<int64_t>(std::llround(to), sheet.end());
  for (int64_t i = std::max<int64_t>(std::llround(from), sheet.first); i < end; ++i) {
    if (i != home && sheet.at(i) != nullptr) join_into_pixel(*sheet.at(i), count++, pixel);
  }
  return true;
}

}  // namespace

void FileColumn::join(const FileColumn& other, size_t count) {
  for (size_t row = 0; row < levels.size(); ++row) levels[row] = std::max(levels[row], other.levels[row]);
  join_into_pixel(other, count, wave);
}

void FileSheet::move_to(int64_t new_first, int64_t new_end) {
  std::vector<std::shared_ptr<const FileColumn>> moved(std::max<int64_t>(new_end - new_first, 0));
  for (int64_t i = std::max(first, new_first); i < std::min(end(), new_end); ++i)
    moved[i - new_first] = std::move(columns[i - first]);
  first = new_first;
  columns = std::move(moved);
}

bool FileSheets::read(double start_seconds, double end_seconds, FileColumn& pixel) const {
  return std::ranges::any_of(sheets, [&](const FileSheet& sheet) {
    return read_sheet(sheet, start_seconds * rate_hz, end_seconds * rate_hz, pixel);
  });
}

bool FileSheets::read(double start_seconds, double end_seconds, WaveSlice& pixel) const {
  return std::ranges::any_of(sheets, [&](const FileSheet& sheet) {
    return read_sheet(sheet, start_seconds * rate_hz, end_seconds * rate_hz, pixel);
  });
}

bool FileSheets::show(double start_seconds, double end_seconds, FileColumn& pixel) const {
  return read(start_seconds, end_seconds, pixel) ||
         (!sketch.columns.empty() &&
          read_sheet(sketch, start_seconds * rate_hz, end_seconds * rate_hz, pixel));
}

bool FileSheets::show(double start_seconds, double end_seconds, WaveSlice& pixel) const {
  return read(start_seconds, end_seconds, pixel) ||
         (!sketch.columns.empty() &&
          read_sheet(sketch, start_seconds * rate_hz, end_seconds * rate_hz, pixel));
}

}  // namespace twiddle
