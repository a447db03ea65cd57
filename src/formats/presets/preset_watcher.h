#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "base/file_watcher.h"
#include "formats/presets/preset_reader.h"

namespace twiddle {

/// Notices when a preset, or a file that it uses, is saved; also by an editor that swaps in a new file.
class PresetWatcher {
public:
  using Read = std::function<LoadedPreset()>;

  /// `read` gives the preset that came from `files`. With none it watches nothing. `on_change` is called from
  /// another thread when poll() has news.
  explicit PresetWatcher(std::vector<std::filesystem::path> files = {}, Read read = {},
                         std::function<void()> on_change = {});

  /// The preset as it now reads, once after each change; it costs nothing in between. Throws a PresetError,
  /// once, for a change that cannot be read, and then also watches the file that was missed.
  std::optional<LoadedPreset> poll();

private:
  /// Returns whether that took a new watcher.
  bool watch(const std::vector<std::filesystem::path>& files);

  std::vector<std::filesystem::path> files_;
  Read read_;
  std::function<void()> on_change_;
  std::unique_ptr<FileWatcher> watcher_;
};

}  // namespace twiddle
