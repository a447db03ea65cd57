#include "formats/preset_watcher.h"

#include <fmt/core.h>
#include <sys/stat.h>

#include <utility>

namespace twiddle {

PresetWatcher::PresetWatcher(std::vector<std::filesystem::path> files, PresetReading reading)
    : files_(std::move(files)), reading_(reading), read_fingerprint_(fingerprint()) {}

std::string PresetWatcher::fingerprint() const {
  std::string text;
  for (const std::filesystem::path& file : files_) {
    struct stat status {};
    ::stat(file.c_str(), &status);
    if (!S_ISREG(status.st_mode) && status.st_mode != 0) continue;  // A pipe can be read only once.
    text += fmt::format("{} {} {}.{};", status.st_ino, status.st_size, status.st_mtim.tv_sec,
                        status.st_mtim.tv_nsec);
  }
  return text;
}

std::optional<LoadedPreset> PresetWatcher::poll() {
  const std::string now = fingerprint();
  if (std::exchange(seen_fingerprint_, now) != now || now == read_fingerprint_) return std::nullopt;
  read_fingerprint_ = now;
  LoadedPreset loaded = read_preset(files_.front(), reading_);
  if (std::exchange(files_, loaded.files) != loaded.files) read_fingerprint_ = fingerprint();
  return loaded;
}

}  // namespace twiddle
