#pragma once

#include "engine/file_overview.h"
#include "engine/file_scan.h"
#include "engine/file_sketch.h"

namespace twiddle {

/// What a FileOverview's thread does. It reads the file once for a sheet of the whole, and breaks off for the
/// sheet of a look that needs more. It throws nothing: a fault becomes its problem().
class OverviewWork {
public:
  explicit OverviewWork(const std::filesystem::path& path);

  void look_at(const FileOverview::Look& look);

  /// A short piece of the work. False if there is none left.
  bool step();

  FileSheets sheets() const;
  double duration_seconds() const { return frame_count_ / format_.rate_hz; }
  const std::string& problem() const { return problem_; }

private:
  void start_whole();
  void step_whole();
  void plan_detail();
  void retire_detail();
  std::optional<int64_t> missing_column() const;
  void step_detail(int64_t missing);

  AudioSource source_;
  StreamFormat format_;
  int64_t frame_count_ = 0;
  bool is_length_certain_ = false;
  bool is_readable_ = false;
  std::string problem_;
  std::optional<FileOverview::Look> look_;

  std::optional<AudioReader> whole_reader_;
  std::optional<FileScan> whole_scan_;
  std::optional<FileSheet> whole_;
  std::optional<FileSketch> sketch_;  ///< Until the whole is there.
  int64_t whole_width_ = 0;           ///< The columns that it is meant to have.
  int64_t scanned_per_column_ = 1;    ///< More once the file has outlasted its header.

  std::optional<AudioReader> detail_reader_;
  std::optional<FileScan> detail_scan_;
  std::optional<FileSheet> detail_;
  std::optional<FileSheet> former_;  ///< It stands in until the detail is there.
  int64_t first_seen_ = 0;
  int64_t end_seen_ = 0;
  bool detail_has_failed_ = false;
};

}  // namespace twiddle
