// Questions about paths. What cannot be looked at counts as absent.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace twiddle {

/// In any letter case. Give them in lower case, as ".wav".
bool has_extension(const std::filesystem::path& path, const std::vector<std::string>& extensions);

/// Also through links, but not a folder, a pipe or a device.
bool is_ordinary_file(const std::filesystem::path& path);

/// Whether both exist and are one, by whatever links.
bool is_same_file(const std::filesystem::path& one, const std::filesystem::path& other);

/// From the root, and without "." parts. It keeps "..", whose meaning depends on links.
std::filesystem::path whole_path(const std::filesystem::path& path);

}  // namespace twiddle
