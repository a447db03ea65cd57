#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace twiddle {

constexpr size_t kLeastBufferFrames = 32;
constexpr size_t kMostBufferFrames = 8192;

enum class Source { kNone, kInput, kDemo, kFile };

/// Where the sound comes from and where it goes.
struct Route {
  Source source = Source::kNone;
  std::string input_device;  ///< For find_device(); empty for the default.
  std::string output_device;
  std::filesystem::path file;
  std::optional<size_t> buffer_frames;  ///< With none, one that suits the source.

  bool generates = false;  ///< Keeps the output open for the generator.

  bool operator==(const Route&) const = default;
};

}  // namespace twiddle
