#include "engine/speaker_mix.h"

#include <algorithm>
#include <numbers>

namespace twiddle {
namespace {

constexpr float kHalfPower = std::numbers::sqrt2_v<float> / 2;

bool has_speaker(const Speakers& speakers, const std::string& name) {
  return std::ranges::find(speakers, name) != speakers.end();
}

/// 5.1 calls its surrounds rear or side as it pleases, so each stands in for the other.
std::string other_surround(const std::string& name) {
  return name == "RL" ? "SL" : name == "RR" ? "SR" : name == "SL" ? "RL" : name == "SR" ? "RR" : "";
}

}  // namespace

SpeakerMix::SpeakerMix(const Speakers& from, const Speakers& to) : from_(from), to_(to) {
  for (size_t channel = 0; channel < from.size(); ++channel) {
    if (from == to) {
      paths_.push_back({channel, channel});
    } else {
      route(channel);
    }
  }
  lower_against_clipping();
}

void SpeakerMix::route(size_t channel) {
  const std::string& name = from_[channel];
  if (from_.size() == 1 && name != "LFE" && (send(channel, {"L", "R"}, 1) || send(channel, {"C"}, 1))) return;
  if (to_.size() > 1 && !name.empty() && send(channel, {name}, 1)) return;
  if (const std::string other = other_surround(name);
      !other.empty() && send(channel, {other}, has_speaker(from_, other) ? kHalfPower : 1))
    return;
  if (name == "RC" && (send(channel, {"RL", "RR"}, kHalfPower) || send(channel, {"SL", "SR"}, kHalfPower)))
    return;

  const float gain = name == "L" || name == "R" ? 1 : kHalfPower;
  const Speakers front = name.ends_with('L')   ? Speakers{"L"}
                         : name.ends_with('R') ? Speakers{"R"}
                                               : Speakers{"L", "R"};
  if (!send(channel, front, gain)) paths_.push_back({channel, 0, gain * static_cast<float>(front.size())});
}

/// To all of them, if they are all there.
bool SpeakerMix::send(size_t channel, const Speakers& names, float gain) {
  if (!std::ranges::all_of(names, [&](const std::string& name) { return has_speaker(to_, name); }))
    return false;
  for (const std::string& name : names)
    paths_.push_back({channel, static_cast<size_t>(std::ranges::find(to_, name) - to_.begin()), gain});
  return true;
}

void SpeakerMix::lower_against_clipping() {
  std::vector<float> sums(to_.size());
  float largest = 1;
  for (const Path& path : paths_) largest = std::max(largest, sums[path.to] += path.gain);
  for (Path& path : paths_) path.gain /= largest;
}

SpeakerMix SpeakerMix::picking_those_reached(const Speakers& source, const Speakers& all) {
  SpeakerMix pick(all, all);
  pick.to_.clear();
  pick.paths_.clear();
  for (const Path& path : SpeakerMix(source, all).paths_) {
    if (std::ranges::count(pick.paths_, path.to, &Path::from) > 0) continue;
    pick.paths_.push_back({path.to, pick.to_.size()});
    pick.to_.push_back(all[path.to]);
  }
  return pick;
}

void SpeakerMix::apply(std::span<const float> frames, std::span<float> out) const noexcept {
  std::fill_n(out.begin(), frames.size() / from_.size() * to_.size(), 0.0F);
  add(frames, out);
}

void SpeakerMix::add(std::span<const float> frames, std::span<float> out) const noexcept {
  const size_t from_channels = from_.size();
  const size_t to_channels = to_.size();
  const size_t count = frames.size() / from_channels;
  for (const Path path : paths_) {
    for (size_t n = 0; n < count; ++n)
      out[n * to_channels + path.to] += path.gain * frames[n * from_channels + path.from];
  }
}

}  // namespace twiddle
