#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>

#include "engine/engine_state.h"
#include "engine/file_overview.h"
#include "model/preferences.h"

namespace twiddle {

/// The picture of the file that plays, and the stretch of it that shows.
class WholeFile {
public:
  WholeFile(const EngineState& sound, std::function<void()> on_news)
      : sound_(sound), on_news_(std::move(on_news)) {}

  /// Computes nothing while its view does not show.
  void update(const Preferences& preferences, uint64_t opening_number, bool is_window_shown);

  /// Null unless the whole file is what Analyze shows.
  const FileOverview* overview() const { return is_shown_ ? overview_.get() : nullptr; }

  Axis all_seconds() const;
  Axis seconds() const { return zoom_.value_or(all_seconds()); }
  void show(const Axis& seconds);
  void set_columns(size_t columns) { columns_ = columns; }
  size_t columns() const { return columns_; }

private:
  void follow_playhead();

  const EngineState& sound_;
  const std::function<void()> on_news_;
  std::filesystem::path path_;
  uint64_t opening_number_ = 0;
  std::unique_ptr<FileOverview> overview_;
  bool is_shown_ = false;
  std::optional<Axis> zoom_;
  size_t columns_ = 0;
  double playhead_seconds_ = 0;
};

}  // namespace twiddle
