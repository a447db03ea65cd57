#pragma once

#include <filesystem>

namespace twiddle {

/// Gives the open file the owner, group, mode, ACL and extended attributes of the one at `model`. Returns
/// whether it has them all: an ordinary user cannot give a file away, for one.
bool copy_file_attributes(const std::filesystem::path& model, int descriptor);

}  // namespace twiddle
