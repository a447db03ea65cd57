#include "eq/preset.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace twiddle {
namespace {

std::optional<size_t> speaker_index(const std::string& name, const Speakers& speakers) {
  const auto found = std::ranges::find(speakers, name);
  if (found != speakers.end()) return found - speakers.begin();
  return std::nullopt;
}

std::optional<size_t> channel_index(const std::string& name, const Speakers& speakers) {
  for (size_t index = 0; index < speakers.size(); ++index) {
    if (name == std::to_string(index + 1)) return index;
  }
  if (name == "SUB") return speaker_index("LFE", speakers);
  if (const auto index = speaker_index(name, speakers)) return index;
  // 5.1 calls its one surround pair now rear, now side.
  if (name == "SL" || name == "SR") return speaker_index({'R', name[1]}, speakers);
  if (name == "RL" || name == "RR") return speaker_index({'S', name[1]}, speakers);
  return std::nullopt;
}

}  // namespace

std::vector<size_t> ChannelChoice::indices_in(const Speakers& speakers) const {
  std::vector<size_t> indices(names.empty() ? speakers.size() : 0);
  std::iota(indices.begin(), indices.end(), 0);
  for (const std::string& name : names) {
    const std::optional<size_t> index = channel_index(name, speakers);
    if (index && std::ranges::count(indices, *index) == 0) indices.push_back(*index);
  }
  return indices;
}

bool Convolution::operator==(const Convolution& other) const {
  return channels == other.channels &&
         (response == other.response || (response && other.response && *response == *other.response));
}

double Preset::common_preamp_db() const {
  double gain_db = 0;
  for (const Preamp& preamp : preamps) gain_db += preamp.channels.names.empty() ? preamp.gain_db : 0;
  return gain_db;
}

void Preset::set_common_preamp_db(double gain_db) {
  std::erase_if(preamps, [](const Preamp& preamp) { return preamp.channels.names.empty(); });
  if (gain_db != 0) preamps.insert(preamps.begin(), {.gain_db = gain_db});
}

void Band::set_type(FilterType new_type) {
  type = new_type;
  q = type == FilterType::kNotch ? 10 : is_shelf(type) || is_cut(type) ? kButterworthQ : 1;
  width_octaves.reset();
  cut_order = 2;
}

double Band::nominal_q() const {
  return width_octaves ? 0.5 / std::sinh(std::numbers::ln2 / 2 * *width_octaves) : q;
}

}  // namespace twiddle
