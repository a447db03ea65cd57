#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "dsp/channels.h"

// How each kind of file says where its channels play.
namespace twiddle {

struct FileSpeaker {
  std::string_view name;
  std::string_view ffmpeg_name;
};

/// In the order of WAV, which is that of the bits of its channel mask.
constexpr std::array<FileSpeaker, 18> kFileSpeakers{{{"L", "FL"},
                                                     {"R", "FR"},
                                                     {"C", "FC"},
                                                     {"LFE", "LFE"},
                                                     {"RL", "BL"},
                                                     {"RR", "BR"},
                                                     {"FCL", "FLC"},
                                                     {"FCR", "FRC"},
                                                     {"RC", "BC"},
                                                     {"SL", "SL"},
                                                     {"SR", "SR"},
                                                     {"TC", "TC"},
                                                     {"TFL", "TFL"},
                                                     {"TFC", "TFC"},
                                                     {"TFR", "TFR"},
                                                     {"TRL", "TBL"},
                                                     {"TRC", "TBC"},
                                                     {"TRR", "TBR"}}};

/// The bit of a speaker in the mask, or the size of kFileSpeakers if it has none.
size_t bit_of_speaker(std::string_view name);

/// Channels beyond the mask have no name.
Speakers speakers_of_mask(uint32_t mask, size_t channels);

/// 0 if a mask cannot say it: a speaker comes twice, or after a channel with no name.
uint32_t mask_of_speakers(const Speakers& speakers);

/// Whether it is anything but plain mono or stereo.
inline bool needs_layout(const Speakers& speakers) {
  return speakers.size() > 2 ||
         (speakers != default_speakers(speakers.size()) && mask_of_speakers(speakers) != 0);
}

/// The fixed order of Vorbis and Opus.
Speakers ogg_speakers(size_t channels);

/// Of a FLAC file with no mask.
Speakers flac_speakers(size_t channels);

/// From the channel layout chunk of CAF and AIFF. Nothing if it is missing or says nothing that we know.
std::optional<Speakers> speakers_of_apple_layout(std::string_view chunk, size_t channels);
std::string apple_layout_of_mask(uint32_t mask);

/// Moves channels within their frames.
class ChannelOrder {
public:
  /// Moves nothing.
  ChannelOrder() = default;

  /// Moves nothing if a mask cannot say the layout.
  static ChannelOrder into_wav_order(const Speakers& speakers);

  /// Nothing if these are other speakers. A lone pair of surrounds may be called rear or side.
  static std::optional<ChannelOrder> between(const Speakers& from, const Speakers& to);

  bool moves() const { return !std::ranges::is_sorted(sources_); }

  template <class Sample>
  void apply(std::span<Sample> frames) const {
    if (!moves()) return;
    std::vector<Sample> frame(sources_.size());
    for (size_t at = 0; at < frames.size(); at += frame.size()) {
      std::copy_n(frames.begin() + at, frame.size(), frame.begin());
      for (size_t c = 0; c < frame.size(); ++c) frames[at + c] = frame[sources_[c]];
    }
  }

private:
  std::vector<size_t> sources_;
};

}  // namespace twiddle
