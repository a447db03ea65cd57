#pragma once

#include <filesystem>
#include <string>

#include "eq/preset.h"

namespace twiddle {

/// Equalizer APO's text, which reads back as the same sound to the last digit. Impulse responses within
/// `folder` are named relative to it; with no folder, by their whole path.
std::string preset_text(const Preset& preset, const std::filesystem::path& folder = {});

}  // namespace twiddle
