#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "service/system_status.h"

// What the service remembers, and its text in system.toml.
namespace twiddle {

constexpr int kSystemSettingsVersion = 1;
constexpr size_t kMostRememberedOutputs = 256;
constexpr size_t kMostExcludedPrograms = 256;
constexpr size_t kMostSystemNameBytes = 1024;

/// In place of an output's key: the curve for all outputs that have none of their own.
constexpr const char* kFallbackKey = "";

struct RememberedCurve {
  std::string output_name;
  SystemCurve curve;
  bool operator==(const RememberedCurve&) const = default;
};

struct SystemSettings {
  std::map<std::string, RememberedCurve> curves;  ///< By InsertOutput::key, or kFallbackKey.
  bool bypassed = false;
  std::vector<std::string> excluded;
  bool operator==(const SystemSettings&) const = default;
};

struct ParsedSystemSettings {
  SystemSettings settings;
  std::vector<std::string> problems;  ///< One for each impossible value, which keeps its default.
};

std::string system_settings_text(const SystemSettings& settings);

/// Throws NewerSettings, or std::runtime_error if it is no such file.
ParsedSystemSettings parse_system_settings(std::string_view bytes);

/// Adds the program to the list or takes it out: by its name in any letter case, and also by the other name
/// that it has among `running`.
void change_exclusion(std::vector<std::string>& excluded, const std::string& program, bool is_excluded,
                      const std::vector<InsertProgram>& running);

}  // namespace twiddle
