#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "formats/presets/preset_reader.h"

namespace twiddle {

struct UpdatedPreset {
  std::string bytes;
  std::vector<std::string> notes;  ///< Changes beyond the edit that the user should know of.
};

/// What to write to `destination` so that it sounds as `edited`. Every line of `original` whose meaning is
/// unchanged stays byte for byte, and so do its encoding and its line ends.
///
/// It writes no file. An Include whose parts were edited gives way to that file's lines. `original` is as the
/// reader made it, or empty; only if it has no file do the comments in `edited` count.
///
/// Throws std::runtime_error, naming the cause, if the result could not be read back.
UpdatedPreset update_preset_text(const LoadedPreset& original, const Preset& edited,
                                 const std::filesystem::path& destination);

}  // namespace twiddle
