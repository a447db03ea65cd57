#pragma once

#include <array>
#include <string>
#include <string_view>

#include "model/eq_editor.h"
#include "model/preferences.h"

namespace twiddle {

constexpr int kSettingsVersion = 1;

struct StoredSettings {
  Preferences preferences;
  std::array<EqDocument, 2> curves;  ///< A and B.
  size_t side = 0;
  std::string curve_problem;  ///< Why a curve was left out, as when its impulse response is gone.
};

/// They come from a later release.
class NewerSettings : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

std::string settings_text(const StoredSettings& settings);

/// A missing key keeps its default. Throws NewerSettings, or std::runtime_error if the text is damaged.
StoredSettings parse_settings(std::string_view text);

}  // namespace twiddle
