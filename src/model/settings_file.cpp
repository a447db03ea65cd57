#include "model/settings_file.h"

#include <fmt/core.h>

#include <cstdlib>
#include <utility>

#include "base/output_file.h"
#include "base/text.h"

namespace twiddle {

std::filesystem::path SettingsFile::usual_path() {
  const char* config = std::getenv("XDG_CONFIG_HOME");
  const char* home = std::getenv("HOME");
  if (config != nullptr && config[0] == '/') return std::filesystem::path(config) / "twiddle/settings.toml";
  return home != nullptr && home[0] == '/' ? std::filesystem::path(home) / ".config/twiddle/settings.toml"
                                           : "";
}

StoredSettings SettingsFile::load() {
  std::error_code error;
  if (!std::filesystem::exists(path_, error)) return {};
  try {
    if (!std::filesystem::is_regular_file(path_, error)) throw std::runtime_error("it is no ordinary file");
    std::string text;
    for (const std::string& line : decode_lines(read_small_file(path_), "it")) (text += line) += '\n';
    StoredSettings settings = parse_settings(text);
    if (!settings.curve_problem.empty()) set_aside(settings.curve_problem);
    return settings;
  } catch (const NewerSettings& newer) {
    may_write_ = false;
    notices_.complain(
        fmt::format("{} is left as it is: {}. Changes made now are not kept.", path_.string(), newer.what()));
  } catch (const std::runtime_error& damage) {
    set_aside(damage.what());
  }
  return {};
}

void SettingsFile::set_aside(const std::string& reason) {
  std::error_code error;
  std::filesystem::path aside = path_.string() + ".damaged";
  for (int number = 2; std::filesystem::exists(aside, error); ++number)
    aside = fmt::format("{}.damaged-{}", path_.string(), number);
  std::filesystem::rename(path_, aside, error);
  may_write_ = !error;
  notices_.complain(fmt::format("The settings could not be read whole ({}). They are kept as {}.", reason,
                                (error ? path_ : aside).string()));
}

bool SettingsFile::save(const StoredSettings& settings) {
  if (!may_write_ || path_.empty()) return false;
  const std::string text = settings_text(settings);
  if (text == saved_text_) return true;
  try {
    std::error_code ignored;  // The write says it better.
    std::filesystem::create_directories(path_.parent_path(), ignored);
    write_whole_file(path_, text, IfExists::kReplace);
    saved_text_ = text;
    return true;
  } catch (const std::runtime_error& error) {
    if (!std::exchange(has_complained_, true))
      notices_.complain(fmt::format("The settings are not kept: {}", error.what()));
    return false;
  }
}

}  // namespace twiddle
