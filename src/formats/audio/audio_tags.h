#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "formats/audio/audio_chunks.h"

namespace twiddle {

/// A file's tags and pictures, apart from its format.
struct AudioTags {
  struct Picture {
    int role = 3;  ///< As ID3v2 and FLAC count: 3 is the front cover.
    std::string mime_type;
    std::string description;
    std::string bytes;
  };

  /// UTF-8, under TagLib's names, which are mostly those of Vorbis comments: TITLE, ALBUMARTIST…
  std::map<std::string, std::vector<std::string>> text;
  std::vector<Picture> pictures;
  std::string id3;  ///< The file's whole ID3v2 tag, for what only that can hold: chapters, ratings…
  bool describe_changed_sound = false;

  /// Takes a tag under the name that FFmpeg, libsndfile or CAF has for it, unless there is one already.
  void add_foreign(const std::string& name, const std::string& value);

  /// Drops what tells of the old file's coding, and moves places that are counted in samples.
  void fit_to_new_file(double rate_ratio);

  /// Drops ReplayGain and all else that was measured on the samples.
  void forget_measures();
};

constexpr const char* kChannelMaskTag = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK";

/// Whether a tag of that name would be wrong in another file, or for a changed sound.
bool tells_of_coding(const std::string& name);
bool tells_of_samples(const std::string& name);

std::string mime_type_of_picture(std::string_view bytes);

/// None if it has none, or if TagLib does not know the format. `name` is a hint at the format.
AudioTags read_tags(int descriptor, const std::filesystem::path& name);

/// The tag that starts an MP3 file, or nothing if there is nothing to say.
std::string id3_tag_bytes(const AudioTags& tags);

// These add to `lost`, in words, what the format cannot hold.

/// The chunks that end a WAV, AIFF or CAF file.
std::string tag_chunk_bytes(const AudioTags& tags, ChunkFamily family, std::vector<std::string>& lost);

/// Into a finished FLAC, Vorbis or Opus file. Returns false, with errno set, if it fails.
bool write_xiph_tags(const AudioTags& tags, int descriptor, std::vector<std::string>& lost);

}  // namespace twiddle
