#include "model/folder_listing.h"

#include <algorithm>
#include <cstdlib>

#include "base/paths.h"
#include "base/small_file.h"
#include "base/text.h"

namespace twiddle {

std::vector<FolderEntry> list_folder(const std::filesystem::path& folder,
                                     const std::vector<std::string>& extensions) {
  std::error_code error;
  const std::filesystem::directory_iterator listing(folder, error);
  if (error) throw file_error("open", folder, error.value());
  std::vector<FolderEntry> entries;
  for (const std::filesystem::directory_entry& entry : listing) {
    FolderEntry found{entry.path().filename(), entry.is_directory(error)};
    if (found.name.starts_with('.') ||
        !(found.is_folder || extensions.empty() || has_extension(entry.path(), extensions)))
      continue;
    entries.push_back(std::move(found));
  }
  std::ranges::sort(entries, {}, [](const FolderEntry& entry) {
    return std::pair(!entry.is_folder, lower_case(entry.name));
  });
  return entries;
}

std::filesystem::path typed_path(const std::string& typed, const std::filesystem::path& folder) {
  const char* home = std::getenv("HOME");
  const bool from_home = home != nullptr && (typed == "~" || typed.starts_with("~/"));
  const std::filesystem::path path =
      (from_home ? std::filesystem::path(home + typed.substr(1)) : folder / typed).lexically_normal();
  return path.has_filename() ? path : path.parent_path();
}

}  // namespace twiddle
