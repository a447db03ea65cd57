#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "base/file_descriptor.h"

namespace twiddle {

struct ByteRange {
  int64_t start = 0;
  int64_t size = 0;
};

/// Where the bytes of an audio file are.
struct AudioSource {
  std::filesystem::path name;     ///< As the user gave it, for messages.
  std::filesystem::path path;     ///< To open, also in a child process.
  std::optional<ByteRange> part;  ///< If the sound is only a part of the file.

  /// Throws std::runtime_error, naming the file.
  FileDescriptor open() const;
};

/// `-` is standard input. A pipe is copied to a nameless file, once in a process, so that it can be read
/// again and in any order. With `streams_wav`, a pipe of WAV is left to be read as it comes, since it may
/// never end. Throws std::runtime_error.
AudioSource find_audio_source(const std::filesystem::path& name, bool streams_wav = false);

}  // namespace twiddle
