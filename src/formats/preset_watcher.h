#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "formats/preset_reader.h"

namespace twiddle {

/// Notices when a preset, or a file that it uses, is saved; also by an editor that swaps in a new file.
class PresetWatcher {
public:
  /// The preset's own file comes first. With none it watches nothing.
  explicit PresetWatcher(std::vector<std::filesystem::path> files = {}, PresetReading reading = {});

  /// Call it often. A change counts once two calls in a row see the same, so that a file is not read half
  /// written. Throws std::runtime_error, once, for a change that cannot be read.
  std::optional<LoadedPreset> poll();

private:
  std::string fingerprint() const;

  std::vector<std::filesystem::path> files_;
  PresetReading reading_;
  std::string read_fingerprint_;
  std::string seen_fingerprint_;
};

}  // namespace twiddle
