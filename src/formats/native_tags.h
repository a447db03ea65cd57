#pragma once

#include <filesystem>
#include <string>

// libsndfile knows nine tags. From FLAC to FLAC and from MP3 to MP3 all of them can be kept, cover art
// included, by carrying their bytes across.
namespace twiddle {

/// The ID3v2 tag that starts the file, or nothing.
std::string id3_tag_of(const std::filesystem::path& path);

/// A FLAC file's comment and picture blocks, or nothing.
std::string flac_tag_blocks_of(const std::filesystem::path& path);

/// The room to leave before a FLAC stream for insert_flac_tag_blocks().
size_t room_for_flac_tag_blocks(const std::string& blocks);

/// Rewrites the start of a file whose FLAC stream begins after that room, so that it begins at once and
/// has `blocks` in place of its own. Returns false, with errno set, if it fails.
bool insert_flac_tag_blocks(int descriptor, const std::string& blocks);

}  // namespace twiddle
