#pragma once

#include <sndfile.h>

#include <array>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "formats/audio_info.h"

// What reading and writing through libsndfile have in common.
namespace twiddle {

using SndfileHandle = std::unique_ptr<SNDFILE, int (*)(SNDFILE*)>;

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

constexpr std::array<std::pair<int, const char*>, 9> kSndfileSpeakers{{
    {SF_CHANNEL_MAP_LEFT, "L"},
    {SF_CHANNEL_MAP_RIGHT, "R"},
    {SF_CHANNEL_MAP_CENTER, "C"},
    {SF_CHANNEL_MAP_LFE, "LFE"},
    {SF_CHANNEL_MAP_REAR_LEFT, "RL"},
    {SF_CHANNEL_MAP_REAR_RIGHT, "RR"},
    {SF_CHANNEL_MAP_REAR_CENTER, "RC"},
    {SF_CHANNEL_MAP_SIDE_LEFT, "SL"},
    {SF_CHANNEL_MAP_SIDE_RIGHT, "SR"},
}};

/// For each channel in the order of WAV, its place in an Ogg file. Empty where the two agree.
inline std::vector<size_t> places_in_ogg(size_t channels) {
  switch (channels) {
    case 3: return {0, 2, 1};
    case 5: return {0, 2, 1, 3, 4};
    case 6: return {0, 2, 1, 5, 3, 4};
    case 7: return {0, 2, 1, 6, 5, 3, 4};
    case 8: return {0, 2, 1, 7, 5, 6, 3, 4};
    default: return {};
  }
}

}  // namespace twiddle
