#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "model/folder_listing.h"
#include "model/link.h"
#include "model/prompts.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// Answers the model's request for a file: a folder's contents, recent files, and a name to type.
class FileDialog {
public:
  FileDialog(Link<Prompts> prompts, const std::vector<std::filesystem::path>& recent_files,
             std::filesystem::path& last_folder)
      : prompts_(prompts), recent_files_(recent_files), last_folder_(last_folder) {}

  /// While there is a request.
  void draw();

private:
  const FileRequest& request() const { return *prompts_->file_request(); }
  void start();
  void enter(const std::filesystem::path& folder);
  void draw_places(Rect area);
  void draw_entries(const Rect& area);
  bool draw_footer(Rect area);
  void choose(std::filesystem::path path);

  Link<Prompts> prompts_;
  const std::vector<std::filesystem::path>& recent_files_;
  std::filesystem::path& last_folder_;
  uint64_t request_number_ = 0;
  std::filesystem::path folder_;
  std::vector<FolderEntry> entries_;
  bool shows_all_ = false;
  std::string name_;
  std::string problem_;
  std::optional<std::filesystem::path> chosen_;
  bool wants_focus_ = false;
};

}  // namespace twiddle::ui
