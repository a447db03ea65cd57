#pragma once

#include <filesystem>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "eq/preset.h"
#include "formats/presets/filter_line.h"
#include "formats/presets/preset_lines.h"

namespace twiddle {

struct PresetReading {
  ShelfReading shelves = ShelfReading::kCorner;
  bool opens_files = true;                ///< Whether Include and Convolution may be followed.
  bool allows_missing_responses = false;  ///< Whether one that cannot be read gives a placeholder.
  bool has_folder = true;  ///< Stored text has none, and so no file beside it can stand in for another.
  bool skips_plugins = false;
  std::string device_name;  ///< What Device lines are matched against, in place of the output's name.
  bool follows_other_lines = false;  ///< They have chosen its channels, and may have made virtual ones.

  /// With the choices that the user made when `preset` was read, which its steps hold.
  PresetReading as_for(const Preset& preset) const;
  bool operator==(const PresetReading&) const = default;
};

struct LoadedPreset {
  Preset preset;
  std::string name;
  std::vector<std::string> notes;  ///< Guesses that the user should know of.
  std::string ambiguous_shelf;  ///< The first line, as "eq.txt:4", that the other ShelfReading would change.
  std::vector<std::filesystem::path> files;  ///< All that it was read from, its own first.
  bool is_composed = false;  ///< Of an impulse response or of several presets, so that no file is its own.
  PresetReading reading;
  std::string bytes;              ///< Its own file, exactly as read.
  std::vector<PresetLine> lines;  ///< What the lines in `bytes` stand for.
};

struct PresetError : std::runtime_error {
  PresetError(const std::string& message, std::vector<std::filesystem::path> files_tried)
      : std::runtime_error(message), files(std::move(files_tried)) {}

  std::vector<std::filesystem::path> files;  ///< All that were read or looked for, the preset's own first.
  bool is_for_plugin = false;                ///< It might be read if plug-ins were skipped.
};

/// Reads Equalizer APO's text, as AutoEq, REW, Peace and Squiglink write it, or an impulse response. Throws a
/// PresetError, naming the file and the line.
LoadedPreset read_preset(const std::filesystem::path& path, const PresetReading& reading = {});

/// The same for bytes that are already in memory; `path` names them and anchors relative paths. An impulse
/// response that is among `held` is shared, and not read again.
LoadedPreset parse_preset(std::string_view bytes, const std::filesystem::path& path,
                          const PresetReading& reading = {}, std::span<const Convolution> held = {});

/// For text that preset_text() wrote. A response that cannot be read keeps its place.
inline Preset parse_stored_preset(std::string_view text, const std::string& name,
                                  std::span<const Convolution> held = {}) {
  if (text.empty()) return {};
  return parse_preset(text, name, {.allows_missing_responses = true, .has_folder = false}, held).preset;
}

}  // namespace twiddle
