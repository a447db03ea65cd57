// What the reading and the writing of tags both know of the formats.
#pragma once

#include <taglib/id3v2tag.h>
#include <taglib/tbytevectorstream.h>
#include <taglib/trueaudiofile.h>

#include <array>
#include <utility>

#include "formats/audio/audio_tag_stream.h"

namespace twiddle {

namespace id3v2 = TagLib::ID3v2;

/// A format's own name for a tag, and ours.
using TagNames = std::pair<const char*, const char*>;

constexpr auto kWavInfoNames = std::to_array<TagNames>({{"INAM", "TITLE"},
                                                        {"IART", "ARTIST"},
                                                        {"IPRD", "ALBUM"},
                                                        {"ICRD", "DATE"},
                                                        {"ITRK", "TRACKNUMBER"},
                                                        {"IPRT", "TRACKNUMBER"},
                                                        {"IGNR", "GENRE"},
                                                        {"ICMT", "COMMENT"},
                                                        {"ICOP", "COPYRIGHT"},
                                                        {"IENG", "ENGINEER"},
                                                        {"ITCH", "ENCODEDBY"},
                                                        {"IMUS", "COMPOSER"},
                                                        {"IKEY", "KEYWORDS"},
                                                        {"ISBJ", "SUBJECT"},
                                                        {"ISRC", "SOURCE"},
                                                        {"IMED", "MEDIA"},
                                                        {"ILNG", "LANGUAGE"},
                                                        {"ISFT", "ENCODER"}});

constexpr auto kAiffTextNames = std::to_array<TagNames>(
    {{"NAME", "TITLE"}, {"AUTH", "ARTIST"}, {"ANNO", "COMMENT"}, {"(c) ", "COPYRIGHT"}});

/// An ID3v2 tag out of its bytes. TagLib parses one only at the start of a file, and this kind asks no more.
class LoneId3Tag {
public:
  explicit LoneId3Tag(std::string_view bytes) : stream_(byte_vector_of(bytes)), file_(&stream_, false) {}
  id3v2::Tag& get() { return *file_.ID3v2Tag(true); }

private:
  TagLib::ByteVectorStream stream_;
  TagLib::TrueAudio::File file_;
};

}  // namespace twiddle
