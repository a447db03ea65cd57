#include "base/user_folders.h"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

#include "base/small_file.h"

namespace twiddle {
namespace {

/// A relative path counts as none, as the XDG specification asks.
std::filesystem::path folder_in_variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr && value[0] == '/' ? value : "";
}

bool is_own_folder(const struct stat& status) {
  return S_ISDIR(status.st_mode) && status.st_uid == ::geteuid();
}

std::filesystem::path user_path(const char* variable, const char* in_home,
                                const std::filesystem::path& name) {
  if (const auto folder = folder_in_variable(variable); !folder.empty()) return folder / name;
  const std::filesystem::path home = folder_in_variable("HOME");
  return home.empty() ? home : home / in_home / name;
}

}  // namespace

std::filesystem::path config_path(const std::filesystem::path& name) {
  return user_path("XDG_CONFIG_HOME", ".config", name);
}

std::filesystem::path data_path(const std::filesystem::path& name) {
  return user_path("XDG_DATA_HOME", ".local/share", name);
}

std::filesystem::path runtime_folder() {
  // cron and su leave the variable out, or leave in another user's.
  for (const std::filesystem::path& folder :
       {folder_in_variable("XDG_RUNTIME_DIR"),
        std::filesystem::path(fmt::format("/run/user/{}", ::geteuid()))}) {
    struct stat status {};
    if (::stat(folder.c_str(), &status) == 0 && is_own_folder(status)) return folder / "twiddle";
  }
  return fmt::format("/tmp/twiddle-{}", ::geteuid());
}

void make_private_folder(const std::filesystem::path& folder) {
  if (::mkdir(folder.c_str(), S_IRWXU) != 0 && errno != EEXIST) throw file_error("create", folder, errno);
  struct stat status {};
  if (::lstat(folder.c_str(), &status) != 0 || !is_own_folder(status)) {
    throw std::runtime_error(
        folder.string() + " is not a folder of your own. Remove it, or set XDG_RUNTIME_DIR to one that is.");
  }
  if ((status.st_mode & ACCESSPERMS) != S_IRWXU && ::chmod(folder.c_str(), S_IRWXU) != 0)
    throw file_error("protect", folder, errno);
}

}  // namespace twiddle
