#include "engine/file_sketch.h"

#include <algorithm>

#include "engine/file_scan.h"

namespace twiddle {
namespace {

constexpr size_t kSketchColumns = 512;
constexpr size_t kFirstSketchStride = kSketchColumns / 4;
constexpr std::chrono::milliseconds kLongestSketching{1500};

}  // namespace

FileSketch::FileSketch(AudioSource source, int64_t frame_count, std::optional<size_t> channel)
    : source_(std::move(source)),
      channel_(channel),
      deadline_(std::chrono::steady_clock::now() + kLongestSketching),
      stride_(kFirstSketchStride) {
  sheet_.grid.hop_frames = static_cast<size_t>(frame_count) / kSketchColumns + 1;
  sheet_.columns.resize(kSketchColumns);
}

std::shared_ptr<const FileColumn> FileSketch::column_at(int64_t frame) {
  if (!reader_) reader_.emplace(source_);
  const StreamFormat format = reader_->info().format;
  const SpectrogramGrid grid =
      grid_for_pixels(format, plain_window_frames(format.rate_hz), SpectrogramMode::kPlain);
  FileScan scan(*reader_, false, channel_, grid, frame / static_cast<int64_t>(grid.column_frames()));
  std::shared_ptr<const FileColumn> first;
  while (!first) {
    scan.step([&](int64_t, std::shared_ptr<const FileColumn> column) {
      if (!first) first = std::move(column);
    });
  }
  return first;
}

bool FileSketch::step() {
  if (stride_ == 0) return false;
  try {
    const auto column = column_at(static_cast<int64_t>(next_ * sheet_.grid.column_frames()));
    std::fill_n(sheet_.columns.begin() + static_cast<ptrdiff_t>(next_), stride_, column);
    next_ += stride_ == kFirstSketchStride ? stride_ : 2 * stride_;
    if (next_ >= kSketchColumns) next_ = stride_ /= 2;
    if (std::chrono::steady_clock::now() > deadline_) stride_ = 0;
  } catch (const std::exception&) {
    stride_ = 0;  // The reading from start to end tells what is wrong.
  }
  if (stride_ == 0) reader_.reset();
  return true;
}

}  // namespace twiddle
