#include "eq/channel_choice.h"

#include <algorithm>
#include <array>

#include "eq/preset.h"

namespace twiddle {
namespace {

std::optional<size_t> place_among(const std::string& name, const Speakers& speakers) {
  const auto found = std::ranges::find(speakers, name);
  if (found != speakers.end()) return found - speakers.begin();
  return std::nullopt;
}

std::vector<std::string> all_numbers() {
  std::vector<std::string> numbers(kMaxEqChannels);
  for (size_t i = 0; i < numbers.size(); ++i) numbers[i] = std::to_string(i + 1);
  return numbers;
}

/// Those of `names` that are not among `others`.
std::vector<std::string> names_but(std::vector<std::string> names, std::span<const std::string> others) {
  std::erase_if(names, [&](const std::string& name) { return std::ranges::count(others, name) > 0; });
  return names;
}

}  // namespace

bool is_speaker_name(std::string_view name) {
  constexpr std::array<std::string_view, 10> kSpeakerNames{"L",  "R",  "C",  "LFE", "SUB",
                                                           "RL", "RR", "RC", "SL",  "SR"};
  const bool is_number = !name.empty() && name.size() <= 2 && name[0] != '0' &&
                         name.find_first_not_of("0123456789") == std::string_view::npos;
  return is_number || std::ranges::count(kSpeakerNames, name) > 0;
}

std::optional<size_t> speaker_index(const std::string& name, const Speakers& speakers) {
  for (size_t index = 0; index < speakers.size(); ++index) {
    if (name == std::to_string(index + 1)) return index;
  }
  if (name == "SUB") return place_among("LFE", speakers);
  if (const auto index = place_among(name, speakers)) return index;
  // 5.1 calls its one surround pair now rear, now side.
  if (name == "SL" || name == "SR") return place_among({'R', name[1]}, speakers);
  if (name == "RL" || name == "RR") return place_among({'S', name[1]}, speakers);
  return std::nullopt;
}

void ChoiceInForce::note(const Copy& copy) {
  for (const auto& [name, terms] : copy.sums) {
    if (name == "L" || name == "R" || name == "1" || name == "2" || std::ranges::count(made, name) > 0)
      continue;
    made.push_back(name);
    if (choice.names.empty()) choice.spared.push_back(name);
  }
}

void ChoiceInForce::choose(const ChannelChoice& named) {
  choice = named;
  if (named.names.size() < kMaxEqChannels) return;
  const ChannelChoice but{.spared = names_but(made, std::span(named.names).subspan(kMaxEqChannels))};
  if (!but.spared.empty() && names_for(but) == named.names) choice = but;
}

std::vector<std::string> ChoiceInForce::names_for(const ChannelChoice& wanted) const {
  if (wanted.spared.empty()) return wanted.names;
  std::vector<std::string> names = all_numbers();
  for (const std::string& name : names_but(made, wanted.spared)) names.push_back(name);
  return names;
}

bool ChoiceInForce::knows(const std::string& name) const {
  return is_speaker_name(name) || std::ranges::count(made, name) > 0;
}

void ChoiceInForce::restore(const ChoiceInForce& earlier) {
  choice = earlier.choice;
  if (choice.names.empty())
    choice.spared.insert(choice.spared.end(), made.begin() + earlier.made.size(), made.end());
}

}  // namespace twiddle
