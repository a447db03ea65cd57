#pragma once

#include <chrono>
#include <optional>

#include "engine/file_sheet.h"
#include "formats/audio/audio_reader.h"

namespace twiddle {

/// A first idea of a long file, from one short look at each of many places. It goes from coarse to fine, and
/// gives up where seeking is slow or fails.
class FileSketch {
public:
  FileSketch(AudioSource source, int64_t frame_count, std::optional<size_t> channel);

  /// One more look. False if there is none left.
  bool step();
  const FileSheet& sheet() const { return sheet_; }

private:
  std::shared_ptr<const FileColumn> column_at(int64_t frame);

  AudioSource source_;
  std::optional<size_t> channel_;
  std::optional<AudioReader> reader_;
  std::chrono::steady_clock::time_point deadline_;
  FileSheet sheet_;
  size_t stride_;  ///< Between the columns of this round. 0 when it is over.
  size_t next_ = 0;
};

}  // namespace twiddle
