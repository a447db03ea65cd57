#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <memory>
#include <vector>

#include "analysis/held_spectrogram.h"

namespace twiddle {

struct SampleRange {
  float lowest = std::numeric_limits<float>::max();
  float highest = std::numeric_limits<float>::lowest();

  void include(const SampleRange& other) {
    lowest = other.lowest < lowest ? other.lowest : lowest;
    highest = other.highest > highest ? other.highest : highest;
  }
};

struct WaveSlice {
  std::array<SampleRange, 2> sides;  ///< Left and right. Unless it is stereo, each holds all channels.
  float mean_square = 0;
};

/// A stretch of a file, about a pixel long.
struct FileColumn {
  static constexpr float kStepsPerDb = 100;
  using Levels = std::array<int16_t, SpectrogramRows::kCount>;

  /// Becomes the column of both stretches, where this one stood for `count` times as long as `other`.
  void join(const FileColumn& other, size_t count);

  Levels levels{};
  WaveSlice wave;
};

/// Columns of one length. Column i starts at frame i·column_frames(), so a sheet can be moved along the file
/// and keep what it has.
struct FileSheet {
  /// Null unless it is computed.
  const FileColumn* at(int64_t index) const {
    return index >= first && index < end() ? columns[index - first].get() : nullptr;
  }
  int64_t end() const { return first + std::ssize(columns); }
  void move_to(int64_t new_first, int64_t new_end);

  SpectrogramGrid grid;
  int64_t first = 0;
  std::vector<std::shared_ptr<const FileColumn>> columns;
};

/// All that is known of a file's picture at one moment.
struct FileSheets {
  /// What a pixel shows of that span, from the first sheet that has it: the highest of the columns in it, or
  /// a blend of the two around it. False if no sheet has it.
  bool read(double start_seconds, double end_seconds, FileColumn& pixel) const;
  bool read(double start_seconds, double end_seconds, WaveSlice& pixel) const;

  /// The same, or else from the sketch, which is for the eye alone: it misses most of the sound.
  bool show(double start_seconds, double end_seconds, FileColumn& pixel) const;
  bool show(double start_seconds, double end_seconds, WaveSlice& pixel) const;

  double rate_hz = 0;
  std::vector<FileSheet> sheets;  ///< The best first.
  FileSheet sketch;
};

}  // namespace twiddle
