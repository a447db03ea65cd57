#pragma once

#include <filesystem>

namespace twiddle {

/// XDG_CONFIG_HOME or ~/.config, with `name` under it; empty if there is no home.
std::filesystem::path config_path(const std::filesystem::path& name);

/// The same for XDG_DATA_HOME or ~/.local/share.
std::filesystem::path data_path(const std::filesystem::path& name);

/// Our folder for sockets and locks, which need not exist yet.
std::filesystem::path runtime_folder();

/// Makes sure that the folder exists, and that only this user can enter it. Throws std::runtime_error if it
/// is a link or another user's.
void make_private_folder(const std::filesystem::path& folder);

}  // namespace twiddle
