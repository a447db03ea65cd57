#include "eq/band_list.h"

#include <fmt/format.h>

#include <algorithm>

#include "eq/effects.h"

namespace twiddle {
namespace {

constexpr const char* kMiddleName = "EQ_MIDDLE";
constexpr const char* kSideName = "EQ_SIDE";

const Step& middle_side_split() {
  static const Step step =
      Copy{{{kMiddleName, {{0.5, "L"}, {0.5, "R"}}}, {kSideName, {{0.5, "L"}, {-0.5, "R"}}}}};
  return step;
}

const Step& middle_side_join() {
  static const Step step =
      Copy{{{"L", {{1, kMiddleName}, {1, kSideName}}}, {"R", {{1, kMiddleName}, {-1, kSideName}}}}};
  return step;
}

bool is_middle_or_side(const ChannelChoice& channels) {
  return channels == middle_channel() || channels == side_channel();
}

/// Whether the step is one of a run on middle and side between a split and a join.
bool is_wrapped(const std::vector<Step>& steps, size_t place) {
  const auto is_inside = [&](size_t i) {
    return i < steps.size() && is_middle_or_side(channels_of(steps[i]));
  };
  size_t first = place;
  size_t end = place;
  while (is_inside(first - 1)) --first;
  while (is_inside(end)) ++end;
  return end > place && first > 0 && end < steps.size() && steps[first - 1] == middle_side_split() &&
         steps[end] == middle_side_join();
}

/// A split and a join in a row, in either order, undo each other.
void drop_idle_wraps(std::vector<Step>& steps) {
  for (size_t i = 0; i + 1 < steps.size();) {
    if (serves_middle_and_side(steps[i]) && serves_middle_and_side(steps[i + 1]) &&
        steps[i] != steps[i + 1]) {
      steps.erase(steps.begin() + i, steps.begin() + i + 2);
      i -= std::min<size_t>(i, 1);
    } else {
      ++i;
    }
  }
}

}  // namespace

const ChannelChoice& middle_channel() {
  static const ChannelChoice choice{{kMiddleName}};
  return choice;
}

const ChannelChoice& side_channel() {
  static const ChannelChoice choice{{kSideName}};
  return choice;
}

std::vector<size_t> band_places(const Preset& preset) {
  const std::vector<bool> is_effect = effect_steps(preset);
  std::vector<size_t> places;
  for (size_t i = 0; i < preset.steps.size(); ++i) {
    if (!is_effect[i] && std::holds_alternative<Band>(preset.steps[i])) places.push_back(i);
  }
  return places;
}

bool can_choose_channels(const Preset& preset, size_t place) {
  const ChannelChoice& channels = channels_of(preset.steps[place]);
  return !channels.is_inherited &&
         (is_wrapped(preset.steps, place) || std::ranges::all_of(channels.names, is_speaker_name));
}

void replace_band(Preset& preset, size_t place, const Band& band) {
  std::vector<Step>& steps = preset.steps;
  const bool was_wrapped = is_wrapped(steps, place);
  const bool moves = channels_of(steps[place]) != band.channels;
  steps[place] = band;
  if (!moves || was_wrapped == is_middle_or_side(band.channels)) return;
  steps.insert(steps.begin() + place + 1, was_wrapped ? middle_side_split() : middle_side_join());
  steps.insert(steps.begin() + place, was_wrapped ? middle_side_join() : middle_side_split());
  drop_idle_wraps(steps);
}

void remove_band(Preset& preset, size_t place) {
  preset.steps.erase(preset.steps.begin() + place);
  drop_idle_wraps(preset.steps);
}

bool serves_middle_and_side(const Step& step) {
  return step == middle_side_split() || step == middle_side_join();
}

std::string channels_label(const ChannelChoice& channels) {
  if (channels == middle_channel()) return "Middle";
  if (channels == side_channel()) return "Side";
  return fmt::format("{}", fmt::join(channels.names, " "));
}

}  // namespace twiddle
