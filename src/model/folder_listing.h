#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace twiddle {

struct FolderEntry {
  std::string name;
  bool is_folder = false;
};

/// Folders, then the files with one of `extensions` (all, if there are none), by name. Hidden ones are
/// left out. Throws std::runtime_error.
std::vector<FolderEntry> list_folder(const std::filesystem::path& folder,
                                     const std::vector<std::string>& extensions);

/// What the user typed as a path, from `folder` or with ~ from the home folder.
std::filesystem::path typed_path(const std::string& typed, const std::filesystem::path& folder);

}  // namespace twiddle
