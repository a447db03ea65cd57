#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace twiddle {

constexpr size_t kLeastBufferFrames = 32;
constexpr size_t kMostBufferFrames = 8192;

/// kSystem is the computer's sound, which is equalized elsewhere and only analysed here.
enum class Source { kNone, kInput, kDemo, kFile, kSystem };

/// Where the sound comes from and where it goes.
struct Route {
  Source source = Source::kNone;
  std::string input_device;  ///< For find_device(); empty for the default.
  std::string output_device;
  std::filesystem::path file;
  std::vector<std::filesystem::path> later_files;  ///< They follow it with no gap.
  std::optional<size_t> buffer_frames;             ///< With none, one that suits the source.
  bool monitors = false;                           ///< Plays the input or the demo through the equalizer.
  std::optional<size_t> monitored_channel;
  bool listens = true;  ///< Something analyses or records the input. If nothing uses it, it is closed.

  std::vector<std::filesystem::path> queue() const {
    std::vector<std::filesystem::path> files = later_files;
    files.insert(files.begin(), file);
    return files;
  }

  /// There must be at least one.
  void set_queue(const std::vector<std::filesystem::path>& files) {
    source = Source::kFile;
    file = files.at(0);
    later_files.assign(files.begin() + 1, files.end());
  }

  double buffer_seconds() const;
  bool passes_live_sound() const { return monitors && source == Source::kInput; }
  bool plays() const {
    return source == Source::kFile || passes_live_sound() || (monitors && source == Source::kDemo);
  }
  bool opens_input() const { return source == Source::kInput && (listens || monitors); }
  bool operator==(const Route&) const = default;
};

}  // namespace twiddle
