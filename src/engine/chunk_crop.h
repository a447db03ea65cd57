#pragma once

#include <map>
#include <optional>
#include <string>

#include "formats/audio/audio_chunks.h"
#include "repair/isolator.h"

namespace twiddle {

/// Moves the markers in the chunks of one WAV or AIFF file to a span of its sound. A cue is known by its
/// number to the chunks that refer to it.
class ChunkCrop {
public:
  ChunkCrop(const ChunkList& chunks, FrameSpan span);

  /// Nothing for a chunk that is not understood.
  std::optional<std::string> cropped(const Chunk& chunk) const;

private:
  /// A region that reaches into the span is cut to it.
  std::optional<int64_t> keep(int64_t number, int64_t frame);

  std::string cues(const std::string& body);
  std::string aiff_marks(const std::string& body);
  std::string labels(const std::string& list) const;

  /// Only whole loops stay. The sampler's own data goes.
  std::string sampler_loops(const std::string& body) const;

  std::string aiff_loops(std::string body) const;
  std::string time_stamp(std::string body) const;

  FrameSpan span_;
  std::map<int64_t, int64_t> lengths_;
  std::map<int64_t, int64_t> kept_lengths_;
  std::string cues_;
};

}  // namespace twiddle
