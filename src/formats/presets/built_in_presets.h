#pragma once

#include <string>
#include <vector>

#include "formats/presets/preset_reader.h"

namespace twiddle {

struct BuiltInPreset {
  std::string name;
  std::string title;
  std::string text;
};

const std::vector<BuiltInPreset>& built_in_presets();
LoadedPreset read_built_in(const BuiltInPreset& preset);

/// The file of that name, or if there is none, the built-in preset. Throws std::runtime_error.
LoadedPreset read_preset_or_built_in(const std::string& name, const PresetReading& reading = {});

/// The same for one or more, which the sound goes through in a row.
LoadedPreset read_presets(const std::vector<std::string>& names, const PresetReading& reading = {});

}  // namespace twiddle
