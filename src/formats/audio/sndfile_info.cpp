#include "formats/audio/sndfile_info.h"

#include <algorithm>
#include <array>

#include "base/file_descriptor.h"
#include "base/text.h"
#include "formats/audio/audio_chunks.h"
#include "formats/audio/audio_layouts.h"
#include "formats/audio/audio_tags.h"

namespace twiddle {
namespace {

constexpr std::array<std::pair<int, const char*>, 9> kSndfileTags{{
    {SF_STR_TITLE, "title"},
    {SF_STR_ARTIST, "artist"},
    {SF_STR_ALBUM, "album"},
    {SF_STR_DATE, "date"},
    {SF_STR_TRACKNUMBER, "track"},
    {SF_STR_GENRE, "genre"},
    {SF_STR_COMMENT, "comment"},
    {SF_STR_COPYRIGHT, "copyright"},
    {SF_STR_LICENSE, "license"},
}};

/// In the order of kFileSpeakers.
constexpr std::array<int, 18> kSndfileSpeakers{SF_CHANNEL_MAP_LEFT,
                                               SF_CHANNEL_MAP_RIGHT,
                                               SF_CHANNEL_MAP_CENTER,
                                               SF_CHANNEL_MAP_LFE,
                                               SF_CHANNEL_MAP_REAR_LEFT,
                                               SF_CHANNEL_MAP_REAR_RIGHT,
                                               SF_CHANNEL_MAP_FRONT_LEFT_OF_CENTER,
                                               SF_CHANNEL_MAP_FRONT_RIGHT_OF_CENTER,
                                               SF_CHANNEL_MAP_REAR_CENTER,
                                               SF_CHANNEL_MAP_SIDE_LEFT,
                                               SF_CHANNEL_MAP_SIDE_RIGHT,
                                               SF_CHANNEL_MAP_TOP_CENTER,
                                               SF_CHANNEL_MAP_TOP_FRONT_LEFT,
                                               SF_CHANNEL_MAP_TOP_FRONT_CENTER,
                                               SF_CHANNEL_MAP_TOP_FRONT_RIGHT,
                                               SF_CHANNEL_MAP_TOP_REAR_LEFT,
                                               SF_CHANNEL_MAP_TOP_REAR_CENTER,
                                               SF_CHANNEL_MAP_TOP_REAR_RIGHT};

SampleFormat sample_format_of(int sndfile_format) {
  switch (sndfile_format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8: return SampleFormat::kInt8;
    case SF_FORMAT_ALAC_20:
    case SF_FORMAT_ALAC_24:
    case SF_FORMAT_PCM_24: return SampleFormat::kInt24;
    case SF_FORMAT_ALAC_32:
    case SF_FORMAT_PCM_32: return SampleFormat::kInt32;
    case SF_FORMAT_FLOAT: return SampleFormat::kFloat;
    case SF_FORMAT_DOUBLE: return SampleFormat::kDouble;
    case SF_FORMAT_ULAW: return SampleFormat::kMuLaw;
    case SF_FORMAT_ALAW: return SampleFormat::kALaw;
    case SF_FORMAT_VORBIS:
    case SF_FORMAT_OPUS:
    case SF_FORMAT_MPEG_LAYER_I:
    case SF_FORMAT_MPEG_LAYER_II:
    case SF_FORMAT_MPEG_LAYER_III: return SampleFormat::kLossy;
    default: return SampleFormat::kInt16;
  }
}

Speakers stored_speakers(SNDFILE* file, const SF_INFO& header, int descriptor, int64_t start,
                         const ChunkList& chunks) {
  const auto channels = static_cast<size_t>(header.channels);
  const int container = header.format & SF_FORMAT_TYPEMASK;
  if (container == SF_FORMAT_OGG) {
    constexpr size_t kOpusFamilyAt = 18;  // Families past 1 are ambisonic or have no speakers.
    const std::string page = read_at(descriptor, start, 128);
    const size_t head = page.find("OpusHead");
    const bool is_nameless =
        head != std::string::npos && big_endian(read_at(descriptor, start + head + kOpusFamilyAt, 1)) > 1;
    return is_nameless ? Speakers(channels) : ogg_speakers(channels);
  }
  if (container == SF_FORMAT_FLAC) {
    const AudioTags tags = read_tags(descriptor, "sound.flac");
    if (!tags.text.contains(kChannelMaskTag)) return flac_speakers(channels);
    return speakers_of_mask(std::strtoul(tags.text.at(kChannelMaskTag)[0].c_str(), nullptr, 16), channels);
  }
  if (container == SF_FORMAT_CAF || container == SF_FORMAT_AIFF) {
    return speakers_of_apple_layout(chunks.body(container == SF_FORMAT_CAF ? "chan" : "CHAN"), channels)
        .value_or(default_speakers(channels));
  }
  std::vector<int> map(channels);
  if (sf_command(file, SFC_GET_CHANNEL_MAP_INFO, map.data(), map.size() * sizeof(int)) != SF_TRUE)
    return default_speakers(channels);
  Speakers speakers(channels);
  for (size_t c = 0; c < channels; ++c) {
    const size_t bit = std::ranges::find(kSndfileSpeakers, map[c]) - kSndfileSpeakers.begin();
    if (bit < kFileSpeakers.size()) speakers[c] = kFileSpeakers[bit].name;
  }
  return speakers;
}

/// A header may say that not all bits of a sample are used.
float stored_full_scale(int sndfile_format, const ChunkList& chunks) {
  const SampleFormat sample_format = sample_format_of(sndfile_format);
  uint64_t bits = (sndfile_format & SF_FORMAT_SUBMASK) == SF_FORMAT_ALAC_20 ? 20 : 0;
  if (const std::string format = chunks.body("fmt "); format.size() >= 16)
    bits = little_endian(format.substr(format.size() >= 40 && format.starts_with("\xFE\xFF") ? 18 : 14, 2));
  if (const std::string common = chunks.body("COMM"); common.size() >= 8)
    bits = big_endian(common.substr(6, 2));
  const int room = integer_bits(sample_format);
  const bool is_short = static_cast<int>(bits) < room && bits > 8;
  return is_short ? full_scale_of_bits(static_cast<int>(bits)) : full_scale_of(sample_format);
}

}  // namespace

AudioInfo sndfile_info(SNDFILE* file, const SF_INFO& header, int descriptor, int64_t start) {
  AudioInfo info;
  info.format = {static_cast<double>(header.samplerate), static_cast<size_t>(header.channels)};
  info.sample_format = sample_format_of(header.format);
  if (header.frames < SF_COUNT_MAX / 2 && header.seekable != 0) info.expected_frames = header.frames;
  for (const auto& [id, name] : kSndfileTags) {
    if (const char* text = sf_get_string(file, id); text != nullptr && *text != 0) info.tags[name] = text;
  }
  const ChunkList chunks(descriptor);
  info.speakers = stored_speakers(file, header, descriptor, start, chunks);
  info.full_scale = stored_full_scale(header.format, chunks);
  return info;
}

bool lacks_its_end(SNDFILE* file) {
  std::string log(16384, '\0');
  log.resize(sf_command(file, SFC_GET_LOG_INFO, log.data(), log.size()));
  for (const std::string_view line : split(log, "\n")) {
    if (line.find("lacks an end-of-stream") != std::string_view::npos) return true;
    const std::vector<std::string_view> words = split(line, " :()");  // "data : 96000 (should be 4000)"
    if (words.size() == 5 && (words[0] == "data" || words[0] == "SSND") && words[2] == "should") {
      constexpr double kUnknownLengthBytes = 0x7F000000;  // What programs write to a pipe.
      const double claimed = parse_number(words[1]).value_or(0);
      return claimed < kUnknownLengthBytes && claimed > parse_number(words[4]).value_or(0) + 8;
    }
  }
  return false;
}

}  // namespace twiddle
