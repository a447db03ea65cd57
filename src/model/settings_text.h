#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/stored_settings.h"
#include "store/kept_file.h"

namespace twiddle {

/// Version 1 had no spare curves, and no curve's `shelves` or `file_digest`; it reads as it stands.
constexpr int kSettingsVersion = 2;

struct ParsedSettings {
  StoredSettings settings;
  std::vector<std::string> problems;  ///< One for each impossible value, which keeps its default.
};

std::string settings_text(const StoredSettings& settings);

/// A missing key keeps its default. Throws NewerSettings, or std::runtime_error if it is no settings file.
ParsedSettings parse_settings(std::string_view bytes);

}  // namespace twiddle
