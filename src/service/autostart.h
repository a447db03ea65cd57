#pragma once

#include <filesystem>
#include <string>

#include "base/output_file.h"

// The entry that makes a desktop run `twiddle system on` at login. The commands throw std::runtime_error.
namespace twiddle {

std::filesystem::path autostart_path();

/// An entry that the user wrote or changed is replaced or removed only with IfExists::kReplace.
void add_autostart(const std::filesystem::path& entry, const std::filesystem::path& program,
                   IfExists if_foreign);
void remove_autostart(const std::filesystem::path& entry, IfExists if_foreign);

}  // namespace twiddle
