#include "model/settings_file.h"

#include <fmt/core.h>

#include <cstdlib>
#include <utility>

#include "base/folder_lock.h"
#include "base/output_file.h"
#include "base/text.h"

namespace twiddle {
namespace {

constexpr const char* kUnkeptTopic = "settings";

}  // namespace

std::filesystem::path SettingsFile::usual_path() {
  const char* config = std::getenv("XDG_CONFIG_HOME");
  const char* home = std::getenv("HOME");
  if (config != nullptr && config[0] == '/') return std::filesystem::path(config) / "twiddle/settings.toml";
  return home != nullptr && home[0] == '/' ? std::filesystem::path(home) / ".config/twiddle/settings.toml"
                                           : "";
}

StoredSettings SettingsFile::load() {
  try {
    read();
  } catch (const std::runtime_error& error) {
    notices_.keep(kUnkeptTopic, Notice{fmt::format("The settings are not kept: {}", error.what()), true});
  }
  return settings_;
}

void SettingsFile::read() {
  std::error_code error;
  if (!std::filesystem::exists(path_, error)) {
    needs_writing_ = true;
    return;
  }
  if (!std::filesystem::is_regular_file(path_, error))
    throw std::runtime_error(path_.string() + " is no ordinary file.");
  std::string bytes = read_small_file(path_, kMostBytes);
  if (bytes == bytes_) return;
  std::string damage;
  try {
    ParsedSettings parsed = parse_settings(bytes);
    settings_ = std::move(parsed.settings);
    if (!parsed.problems.empty()) damage = parsed.problems.front();
  } catch (const NewerSettings& newer) {
    throw std::runtime_error(fmt::format("{} is left as it is, since {}.", path_.string(), newer.what()));
  } catch (const std::runtime_error& unreadable) {
    damage = unreadable.what();
  }
  if (!damage.empty()) keep_copy(bytes, damage);
  needs_writing_ = !damage.empty();
  bytes_ = std::move(bytes);
}

/// A copy, not a move: the file may be a link into the user's own collection.
void SettingsFile::keep_copy(const std::string& bytes, const std::string& reason) {
  std::error_code error;
  std::filesystem::path copy = path_.string() + ".damaged";
  for (int number = 2; std::filesystem::exists(copy, error); ++number)
    copy = fmt::format("{}.damaged-{}", path_.string(), number);
  write_whole_file(copy, bytes, IfExists::kRefuse);
  notices_.complain(
      fmt::format("The settings could not be read whole ({}). A copy is kept as {}.", reason, copy.string()));
}

bool SettingsFile::update(const std::function<void(StoredSettings&)>& change) {
  if (path_.empty()) return false;
  try {
    std::error_code ignored;  // The write says it better.
    std::filesystem::create_directories(path_.parent_path(), ignored);
    const FolderLock lock(path_.parent_path());
    read();
    StoredSettings changed = settings_;
    change(changed);
    if (needs_writing_ || changed != settings_) {
      std::string bytes = settings_text(changed);
      if (bytes.size() > kMostBytes)
        throw std::runtime_error(fmt::format("they would pass {} MiB, the limit.", kMostBytes >> 20));
      write_whole_file(path_, bytes, IfExists::kReplace);
      bytes_ = std::move(bytes);
      settings_ = std::move(changed);
      needs_writing_ = false;
    }
    notices_.keep(kUnkeptTopic, std::nullopt);
    return true;
  } catch (const std::runtime_error& error) {
    notices_.keep(kUnkeptTopic, Notice{fmt::format("The settings are not kept: {}", error.what()), true});
    return false;
  }
}

}  // namespace twiddle
