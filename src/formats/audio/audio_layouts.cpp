#include "formats/audio/audio_layouts.h"

#include <numeric>

#include "base/text.h"
#include "formats/audio/audio_chunks.h"

namespace twiddle {
namespace {

constexpr uint32_t kAppleUsesDescriptions = 0;
constexpr uint32_t kAppleUsesMask = 1 << 16;
constexpr size_t kAppleHeaderBytes = 12;
constexpr size_t kAppleDescriptionBytes = 20;

/// Core Audio's layout tags, without the count in their lower half.
constexpr std::array<std::pair<uint32_t, std::string_view>, 35> kAppleLayouts{
    {{108, "L R RL RR"},
     {109, "L R RL RR C"},
     {110, "L R RL RR C RC"},
     {111, "L R RL RR C RC SL SR"},
     {113, "L R C"},
     {114, "C L R"},
     {115, "L R C RC"},
     {116, "C L R RC"},
     {117, "L R C RL RR"},
     {118, "L R RL RR C"},
     {119, "L C R RL RR"},
     {120, "C L R RL RR"},
     {121, "L R C LFE RL RR"},
     {122, "L R RL RR C LFE"},
     {123, "L C R RL RR LFE"},
     {124, "C L R RL RR LFE"},
     {125, "L R C LFE SL SR RC"},
     {126, "L R C LFE RL RR FCL FCR"},
     {127, "C FCL FCR L R RL RR LFE"},
     {128, "L R C LFE SL SR RL RR"},
     {129, "L R RL RR C LFE FCL FCR"},
     {131, "L R RC"},
     {132, "L R SL SR"},
     {133, "L R LFE"},
     {134, "L R LFE RC"},
     {135, "L R LFE RL RR"},
     {136, "L R C LFE"},
     {137, "L R C LFE RC"},
     {138, "L R RL RR LFE"},
     {139, "L R SL SR C RC"},
     {140, "L R SL SR C RL RR"},
     {141, "C L R SL SR RC"},
     {142, "C L R SL SR RC LFE"},
     {143, "C L R SL SR RL RR"},
     {144, "C L R SL SR RL RR RC"}}};

Speakers speakers_in(std::string_view names) {
  const std::vector<std::string_view> words = split(names, " ");
  return {words.begin(), words.end()};
}

/// The first labels count as the bits of a mask do. With a pair further back, the surrounds are at the sides.
Speakers speakers_of_apple_labels(const std::vector<uint64_t>& labels) {
  constexpr uint64_t kRearLeft = 33;
  constexpr uint64_t kRearRight = 34;
  const bool has_rear_pair = std::ranges::count(labels, kRearLeft) > 0;
  Speakers speakers(labels.size());
  for (size_t c = 0; c < labels.size(); ++c) {
    if (labels[c] >= 1 && labels[c] <= kFileSpeakers.size()) speakers[c] = kFileSpeakers[labels[c] - 1].name;
    if (has_rear_pair && (speakers[c] == "RL" || speakers[c] == "RR")) speakers[c][0] = 'S';
    if (labels[c] == kRearLeft || labels[c] == kRearRight) speakers[c] = labels[c] == kRearLeft ? "RL" : "RR";
  }
  return speakers;
}

Speakers with_lone_sides_as_rears(Speakers speakers) {
  if (std::ranges::count(speakers, "RL") + std::ranges::count(speakers, "RR") > 0) return speakers;
  for (std::string& name : speakers) {
    if (name == "SL" || name == "SR") name[0] = 'R';
  }
  return speakers;
}

}  // namespace

size_t bit_of_speaker(std::string_view name) {
  return std::ranges::find(kFileSpeakers, name, &FileSpeaker::name) - kFileSpeakers.begin();
}

Speakers speakers_of_mask(uint32_t mask, size_t channels) {
  Speakers speakers;
  for (size_t bit = 0; bit < kFileSpeakers.size(); ++bit) {
    if ((mask >> bit & 1) != 0) speakers.emplace_back(kFileSpeakers[bit].name);
  }
  speakers.resize(channels);
  return speakers;
}

uint32_t mask_of_speakers(const Speakers& speakers) {
  uint32_t mask = 0;
  bool has_passed_nameless = false;
  for (const std::string& name : speakers) {
    const size_t bit = bit_of_speaker(name);
    if (bit == kFileSpeakers.size()) {
      has_passed_nameless = true;
    } else if (has_passed_nameless || (mask >> bit & 1) != 0) {
      return 0;
    } else {
      mask |= 1U << bit;
    }
  }
  return mask;
}

Speakers ogg_speakers(size_t channels) {
  switch (channels) {
    case 3: return speakers_in("L C R");
    case 5: return speakers_in("L C R RL RR");
    case 6: return speakers_in("L C R RL RR LFE");
    case 7: return speakers_in("L C R SL SR RC LFE");
    case 8: return speakers_in("L C R SL SR RL RR LFE");
    default: return default_speakers(channels);
  }
}

Speakers flac_speakers(size_t channels) {
  switch (channels) {
    case 5: return speakers_in("L R C SL SR");
    case 6: return speakers_in("L R C LFE SL SR");
    default: return default_speakers(channels);
  }
}

std::optional<Speakers> speakers_of_apple_layout(std::string_view chunk, size_t channels) {
  if (chunk.size() < kAppleHeaderBytes) return std::nullopt;
  const uint64_t tag = big_endian(chunk.substr(0, 4));
  if (tag == kAppleUsesMask) return speakers_of_mask(big_endian(chunk.substr(4, 4)), channels);
  if (tag == kAppleUsesDescriptions &&
      chunk.size() >= kAppleHeaderBytes + channels * kAppleDescriptionBytes) {
    std::vector<uint64_t> labels(channels);
    for (size_t c = 0; c < channels; ++c)
      labels[c] = big_endian(chunk.substr(kAppleHeaderBytes + c * kAppleDescriptionBytes, 4));
    return speakers_of_apple_labels(labels);
  }
  for (const auto& [number, names] : kAppleLayouts) {
    if (number == tag >> 16 && speakers_in(names).size() == channels) return speakers_in(names);
  }
  return std::nullopt;
}

std::string apple_layout_of_mask(uint32_t mask) {
  return big_endian_bytes(kAppleUsesMask, 4).append(big_endian_bytes(mask, 4)).append(4, '\0');
}

ChannelOrder ChannelOrder::into_wav_order(const Speakers& speakers) {
  ChannelOrder order;
  if (mask_of_speakers(speakers) == 0) return order;
  order.sources_.resize(speakers.size());
  std::iota(order.sources_.begin(), order.sources_.end(), 0);
  std::ranges::stable_sort(order.sources_, {}, [&](size_t c) { return bit_of_speaker(speakers[c]); });
  return order;
}

std::optional<ChannelOrder> ChannelOrder::between(const Speakers& from, const Speakers& to) {
  ChannelOrder order;
  if (from == to) return order;
  Speakers unused = with_lone_sides_as_rears(from);
  for (const std::string& name : with_lone_sides_as_rears(to)) {
    const auto found = std::ranges::find(unused, name);
    if (name.empty() || found == unused.end()) return std::nullopt;
    order.sources_.push_back(found - unused.begin());
    found->clear();
  }
  return order;
}

}  // namespace twiddle
