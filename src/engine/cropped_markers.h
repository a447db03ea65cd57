#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/file_descriptor.h"
#include "repair/isolator.h"

namespace twiddle {

/// The tags and markers of a file as they are for a span of it, in a form that an AudioWriter takes.
/// Cues, labels, loops and time stamps move with the sound, and those outside the span go. So does all else
/// that may count from the old start, which is told of. Throws std::runtime_error.
class CroppedMarkers {
public:
  CroppedMarkers(const std::filesystem::path& input, FrameSpan span);

  /// For `tags_from`: the input itself if nothing in it tells of a place, or else a file with no sound.
  const std::filesystem::path& path() const { return path_; }

  /// Adds to the writer's own.
  std::vector<std::string> warnings(std::vector<std::string> of_writer) const;

private:
  std::filesystem::path input_;
  std::filesystem::path path_;
  FileDescriptor stand_in_;
  std::vector<std::string> dropped_;
};

}  // namespace twiddle
