#pragma once

#include <string>
#include <vector>

#include "formats/audio/audio_chunks.h"

namespace twiddle {

/// What an audio file holds beside its sound and its tags: cues, loops, labels, a broadcast time stamp, iXML
/// and other programs' own chunks. Peak tables, checksums and waveform pictures are left behind.
class AudioMarkers {
public:
  AudioMarkers() = default;
  explicit AudioMarkers(int descriptor);

  /// The chunks for a file of that family. Their size is the same whether or not the sound is changed.
  std::string bytes_for(ChunkFamily family, bool is_sound_changed, bool needs_even_sizes) const;

  /// In words, what such a file cannot take.
  std::vector<std::string> lost_in(ChunkFamily family) const;

private:
  ChunkFamily family_ = ChunkFamily::kNone;
  std::vector<Chunk> chunks_;
  bool has_flac_cue_sheet_ = false;
};

}  // namespace twiddle
