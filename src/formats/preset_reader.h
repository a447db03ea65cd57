#pragma once

#include <filesystem>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "eq/preset.h"
#include "formats/filter_line.h"
#include "formats/preset_lines.h"

namespace twiddle {

struct PresetReading {
  ShelfReading shelves = ShelfReading::kCorner;
  bool opens_files = true;                ///< Whether Include and Convolution may be followed.
  bool allows_missing_responses = false;  ///< Whether one that cannot be read gives a placeholder.
};

struct LoadedPreset {
  Preset preset;
  std::string name;
  std::vector<std::string> notes;  ///< Guesses that the user should know of.
  std::string ambiguous_shelf;  ///< The first line, as "eq.txt:4", that the other ShelfReading would change.
  std::vector<std::filesystem::path> files;  ///< All that it was read from, its own first.
  PresetReading reading;
  std::string bytes;              ///< Its own file, exactly as read.
  std::vector<PresetLine> lines;  ///< What the lines in `bytes` stand for.
};

struct PresetError : std::runtime_error {
  PresetError(const std::string& message, std::vector<std::filesystem::path> files_tried)
      : std::runtime_error(message), files(std::move(files_tried)) {}

  std::vector<std::filesystem::path> files;  ///< All that were read or looked for, the preset's own first.
};

/// Reads Equalizer APO's text, as AutoEq, REW, Peace and Squiglink write it. Throws a PresetError,
/// naming the file and the line.
LoadedPreset read_preset(const std::filesystem::path& path, PresetReading reading = {});

/// The same for bytes that are already in memory; `path` names them and anchors relative paths. An impulse
/// response that is among `held` is shared, and not read again.
LoadedPreset parse_preset(std::string_view bytes, const std::filesystem::path& path,
                          PresetReading reading = {}, std::span<const Convolution> held = {});

}  // namespace twiddle
