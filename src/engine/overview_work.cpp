#include "engine/overview_work.h"

#include <algorithm>
#include <stdexcept>

namespace twiddle {
namespace {

/// These bound the memory: a column takes 2.5 KiB.
constexpr size_t kMostLookColumns = 3840;
constexpr size_t kMostWholeColumns = 2048;
constexpr int64_t kMostColumnsWithMargins = 3072;

/// A longer look gets no margins for panning, which would take long and add little to the whole.
constexpr double kLongestLookWithMarginsSeconds = 300;

/// The whole serves a look for which its columns are at most this many pixels wide.
constexpr double kWidestSharpPixels = 1.1;

/// The whole of a shorter file is read in a moment, and then no look starts from a blank.
constexpr double kLongestQuickFileSeconds = 120;

constexpr double kSupposedSeconds = 60;
constexpr uint64_t kMostBelievedFrames = uint64_t{1} << 36;

int64_t columns_over(double frames, const SpectrogramGrid& grid) {
  return static_cast<int64_t>(std::ceil(frames / static_cast<double>(grid.column_frames())));
}

/// Adds the `part`th of the stretches that make up a column.
void add_to_column(std::shared_ptr<const FileColumn>& column, std::shared_ptr<const FileColumn> more,
                   size_t part) {
  if (part == 0) {
    column = std::move(more);
    return;
  }
  auto joined = std::make_shared<FileColumn>(*column);
  joined->join(*more, part);
  column = std::move(joined);
}

void halve_sheet(FileSheet& sheet) {
  for (size_t i = 0; i < sheet.columns.size(); ++i)
    add_to_column(sheet.columns[i / 2], sheet.columns[i], i % 2);
  sheet.columns.resize(sheet.columns.size() / 2);
  sheet.grid.hops_per_column *= 2;
}

}  // namespace

OverviewWork::OverviewWork(const std::filesystem::path& path) {
  try {
    // To read a pipe would take its sound from the player.
    std::error_code ignored;
    if (path == "-" || path == "/dev/stdin" || path == "/dev/fd/0" ||
        std::filesystem::is_other(path, ignored))
      throw std::runtime_error(
          "sound from a pipe or a device cannot be shown whole. Save it as a file first.");
    source_ = find_audio_source(path);
    const AudioInfo& info = whole_reader_.emplace(source_).info();
    format_ = info.format;
    if (info.expected_frames.value_or(0) < kMostBelievedFrames)
      frame_count_ = info.expected_frames.value_or(0);
    is_readable_ = true;
  } catch (const std::exception& error) {
    problem_ = error.what();
  }
}

void OverviewWork::look_at(const FileOverview::Look& look) {
  if (!is_readable_ || look.columns == 0) return;
  const bool starts_anew = !look_ || look_->channel != look.channel;
  look_ = look;
  if (starts_anew) {
    detail_scan_.reset();
    detail_.reset();
    former_.reset();
    start_whole();
    if (duration_seconds() >= kLongestQuickFileSeconds) sketch_.emplace(source_, frame_count_, look.channel);
  }
  plan_detail();
}

void OverviewWork::start_whole() {
  whole_scan_.reset();
  if (whole_) whole_reader_.reset();  // It has moved.
  whole_width_ = std::min(look_->columns, kMostWholeColumns);
  scanned_per_column_ = 1;
  const double frames = frame_count_ > 0 ? frame_count_ : format_.frames_in(kSupposedSeconds);
  whole_ = FileSheet{grid_for_pixels(format_, frames / whole_width_, SpectrogramMode::kPlain)};
  try {
    if (!whole_reader_) whole_reader_.emplace(source_);
    whole_scan_.emplace(*whole_reader_, true, look_->channel, whole_->grid, 0);
  } catch (const std::exception& error) {
    problem_ = error.what();
  }
}

void OverviewWork::step_whole() {
  try {
    whole_scan_->step([&](int64_t index, std::shared_ptr<const FileColumn> column) {
      if (whole_scan_->has_ended() &&
          index / scanned_per_column_ >= columns_over(whole_scan_->read_until_frame(), whole_->grid))
        return;
      if (index / scanned_per_column_ == 2 * whole_width_) {
        halve_sheet(*whole_);
        scanned_per_column_ *= 2;
      }
      whole_->columns.resize(index / scanned_per_column_ + 1);
      add_to_column(whole_->columns.back(), std::move(column), index % scanned_per_column_);
    });
  } catch (const std::exception& error) {
    problem_ = error.what();
    whole_scan_->end_here();
  }
  const int64_t read = whole_scan_->read_until_frame();
  if (!whole_scan_->has_ended()) {
    frame_count_ = std::max(frame_count_, read);
    return;
  }
  frame_count_ = read;
  sketch_.reset();
  // Under a header that claims days, the one column would take long to fill with silence.
  const bool is_too_coarse = !is_length_certain_ && read > 0 && whole_->grid.column_frames() > 1 &&
                             2 * columns_over(read, whole_->grid) < whole_width_;
  is_length_certain_ = true;
  if (is_too_coarse) {
    if (!former_) former_ = whole_;
    start_whole();
  } else if (whole_scan_->next_column() / scanned_per_column_ >= columns_over(read, whole_->grid)) {
    whole_scan_.reset();
    whole_reader_.reset();
  } else {
    return;
  }
  plan_detail();
}

void OverviewWork::retire_detail() {
  detail_scan_.reset();
  if (!detail_) return;
  detail_->move_to(first_seen_, end_seen_);
  if (2 * std::ranges::count(detail_->columns, nullptr) < std::ssize(detail_->columns))
    former_ = std::move(detail_);
  detail_.reset();
}

void OverviewWork::plan_detail() {
  const double start = look_->start_seconds * format_.rate_hz;
  const double end = look_->end_seconds ? *look_->end_seconds * format_.rate_hz : frame_count_;
  detail_has_failed_ = false;
  if (!(start >= 0 && end > start && end < kMostBelievedFrames)) return retire_detail();
  const double frames_per_pixel = (end - start) / std::min(look_->columns, kMostLookColumns);
  const SpectrogramGrid grid = grid_for_pixels(format_, frames_per_pixel, look_->mode);
  if (grid.mode == SpectrogramMode::kPlain &&
      ((whole_scan_ && !look_->end_seconds) ||
       whole_->grid.column_frames() <= kWidestSharpPixels * frames_per_pixel)) {
    retire_detail();
    if (!whole_scan_) former_.reset();
    return;
  }
  if (!detail_ || detail_->grid != grid) {
    retire_detail();
    detail_ = FileSheet{grid};
  }
  const int64_t file_end =
      columns_over(is_length_certain_ ? frame_count_ : std::max<double>(frame_count_, end), grid);
  end_seen_ = std::min(columns_over(end, grid), file_end);
  first_seen_ = std::min(static_cast<int64_t>(start / grid.column_frames()), end_seen_);
  const int64_t seen = end_seen_ - first_seen_;
  const int64_t margin = end - start > kLongestLookWithMarginsSeconds * format_.rate_hz
                             ? 0
                             : std::clamp<int64_t>((kMostColumnsWithMargins - seen) / 2, 0, seen / 2);
  detail_->move_to(std::max<int64_t>(first_seen_ - margin, 0), std::min(end_seen_ + margin, file_end));
}

/// What is seen comes first, then what lies ahead, then what lies behind.
std::optional<int64_t> OverviewWork::missing_column() const {
  if (!detail_ || detail_has_failed_) return std::nullopt;
  const auto begin = detail_->columns.begin();
  const auto seen = begin + (first_seen_ - detail_->first);
  if (const auto gap = std::find(seen, detail_->columns.end(), nullptr); gap != detail_->columns.end())
    return detail_->first + (gap - begin);
  if (const auto gap = std::find(begin, seen, nullptr); gap != seen) return detail_->first + (gap - begin);
  return std::nullopt;
}

void OverviewWork::step_detail(int64_t missing) {
  try {
    // A seek can be slow, so a scan that is of use goes on while the look pans.
    const int64_t next = detail_scan_ ? detail_scan_->next_column() : -1;
    const bool fills_a_gap = next >= first_seen_ && next < end_seen_ && detail_->at(next) == nullptr;
    const bool is_near = next >= 0 && next <= missing && missing - next <= (end_seen_ - first_seen_) / 8;
    if (!fills_a_gap && !is_near) {
      detail_scan_.reset();
      const bool is_fresh = !detail_reader_;
      if (is_fresh) detail_reader_.emplace(source_);
      detail_scan_.emplace(*detail_reader_, is_fresh, look_->channel, detail_->grid, missing);
    }
    detail_scan_->step([&](int64_t index, std::shared_ptr<const FileColumn> column) {
      if (index >= detail_->first && index < detail_->end())
        detail_->columns[index - detail_->first] = std::move(column);
    });
  } catch (const std::exception& error) {
    if (problem_.empty()) problem_ = error.what();
    detail_has_failed_ = true;
    detail_scan_.reset();
    detail_reader_.reset();
  }
}

bool OverviewWork::step() {
  if (sketch_ && sketch_->step()) return true;
  const bool whole_goes_first =
      whole_scan_ && frame_count_ > 0 && duration_seconds() < kLongestQuickFileSeconds;
  if (const std::optional<int64_t> missing = whole_goes_first ? std::nullopt : missing_column()) {
    step_detail(*missing);
  } else if (whole_scan_) {
    step_whole();
  } else {
    detail_scan_.reset();  // The reader stays, since it can be slow to open and to index.
    former_.reset();
    return false;
  }
  return true;
}

FileSheets OverviewWork::sheets() const {
  FileSheets all{format_.rate_hz};
  if (detail_) all.sheets.push_back(*detail_);
  if (whole_) all.sheets.push_back(*whole_);
  if (former_) {
    const bool beats_whole =
        detail_ && whole_ && former_->grid.column_frames() <= whole_->grid.column_frames();
    all.sheets.insert(all.sheets.end() - (beats_whole ? 1 : 0), *former_);
  }
  if (sketch_) all.sketch = sketch_->sheet();
  return all;
}

}  // namespace twiddle
