#pragma once

#include <sndfile.h>

#include <array>
#include <memory>
#include <utility>

#include "formats/audio/audio_info.h"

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

}  // namespace twiddle
