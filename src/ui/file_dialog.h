#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "model/folder_listing.h"
#include "model/workspace.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// Answers the workspace's request for a file: a folder's contents, recent files, and a name to type.
class FileDialog {
public:
  explicit FileDialog(Workspace& workspace) : workspace_(workspace) {}
  void draw();
  bool is_open() const { return request_.has_value(); }

private:
  void start(FileRequest request);
  void enter(const std::filesystem::path& folder);
  void draw_places(Rect area);
  void draw_entries(const Rect& area);
  bool draw_footer(Rect area);
  void choose(std::filesystem::path path);

  Workspace& workspace_;
  std::optional<FileRequest> request_;
  std::filesystem::path folder_;
  std::vector<FolderEntry> entries_;
  bool shows_all_ = false;
  std::string name_;
  std::string problem_;
  std::filesystem::path to_replace_;  ///< Choosing it once more confirms that.
  std::optional<std::filesystem::path> chosen_;
  bool wants_focus_ = false;
};

}  // namespace twiddle::ui
