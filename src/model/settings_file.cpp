#include "model/settings_file.h"

#include <fmt/core.h>

#include <utility>

#include "base/folder_lock.h"
#include "base/user_folders.h"

namespace twiddle {
namespace {

constexpr const char* kUnkeptTopic = "settings";

Notice unkept_notice(const std::exception& error) {
  return {.text = fmt::format("The settings are not kept: {}", error.what()), .is_trouble = true};
}

}  // namespace

std::filesystem::path SettingsFile::usual_path() {
  return config_path("twiddle/settings.toml");
}

StoredSettings SettingsFile::load() {
  try {
    read();
  } catch (const std::runtime_error& error) {
    notices_.keep(kUnkeptTopic, unkept_notice(error));
  }
  return settings_;
}

void SettingsFile::read() {
  const std::string damage = file_.read([&](std::string_view bytes) {
    ParsedSettings parsed = parse_settings(bytes);
    settings_ = std::move(parsed.settings);
    return parsed.problems;
  });
  if (!damage.empty()) notices_.complain(damage);
}

bool SettingsFile::update(const std::function<void(StoredSettings&)>& change) {
  if (file_.path().empty()) return false;
  try {
    std::error_code ignored;  // The write says it better.
    std::filesystem::create_directories(file_.path().parent_path(), ignored);
    const FolderLock lock(file_.path().parent_path());
    read();
    StoredSettings changed = settings_;
    change(changed);
    if (file_.needs_writing() || changed != settings_) {
      file_.write(settings_text(changed));
      settings_ = std::move(changed);
    }
    notices_.keep(kUnkeptTopic, std::nullopt);
    return true;
  } catch (const std::runtime_error& error) {
    notices_.keep(kUnkeptTopic, unkept_notice(error));
    return false;
  }
}

}  // namespace twiddle
