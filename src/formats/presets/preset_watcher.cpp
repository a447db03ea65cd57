#include "formats/presets/preset_watcher.h"

#include <algorithm>
#include <utility>

namespace twiddle {

PresetWatcher::PresetWatcher(std::vector<std::filesystem::path> files, Read read,
                             std::function<void()> on_change)
    : files_(std::move(files)),
      read_(std::move(read)),
      on_change_(std::move(on_change)),
      watcher_(std::make_unique<FileWatcher>(files_, on_change_)) {}

bool PresetWatcher::watch(const std::vector<std::filesystem::path>& files) {
  if (files == files_) return false;
  watcher_ = std::make_unique<FileWatcher>(files, on_change_);
  files_ = files;
  return true;
}

std::optional<LoadedPreset> PresetWatcher::poll() {
  if (!watcher_ || !watcher_->take_change()) return std::nullopt;
  // A new watcher misses what changed since the reading began, so it calls for another reading.
  constexpr int kMostReadings = 3;
  for (int readings = 1;; ++readings) {
    try {
      LoadedPreset loaded = read_();
      if (!watch(loaded.files) || readings == kMostReadings) return loaded;
    } catch (const PresetError& error) {
      std::vector<std::filesystem::path> files = files_;
      for (const std::filesystem::path& file : error.files) {
        if (std::ranges::count(files, file) == 0) files.push_back(file);
      }
      if (!watch(files) || readings == kMostReadings) throw;
    }
  }
}

}  // namespace twiddle
