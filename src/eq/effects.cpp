#include "eq/effects.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "dsp/units.h"
#include "eq/made_rooms.h"

namespace twiddle {
namespace {

using Steps = std::vector<Step>;

/// At full strength, bass from one side reaches the far ear 3.5 dB softer than the near one.
constexpr double kFullCrossfeed = 0.4;
constexpr int kEchoRepeats = 5;
constexpr double kEchoFeedback = 0.4;

double in_steps_of(double value, double steps_per_unit) {
  return std::round(value * steps_per_unit) / steps_per_unit;
}

/// Short enough to read in a file.
Copy::Term term(double factor, const char* source) {
  return {in_steps_of(factor, 1e6), source};
}

/// The far ear hears the bass a little later and softer, as it would from loudspeakers. Only the difference
/// of the channels is touched, so what is in the middle keeps its colour exactly.
Steps crossfeed_steps(const Effects& effects) {
  if (effects.crossfeed_percent == 0) return {};
  const double share = kFullCrossfeed * effects.crossfeed_percent / 100;
  // So low a Q makes a first-order slope from 750 Hz, which Equalizer APO has no type for.
  return {Copy{{{"CROSSFEED", {term(1, "R"), term(-1, "L")}}}},
          Band{.type = FilterType::kHighCut, .frequency_hz = 2800, .q = 0.25, .channels = {{"CROSSFEED"}}},
          Copy{{{"L", {term(1, "L"), term(share, "CROSSFEED")}},
                {"R", {term(1, "R"), term(-share, "CROSSFEED")}}}}};
}

Steps width_steps(const Effects& effects) {
  if (effects.width_percent == 100) return {};
  const double own = (1 + effects.width_percent / 100) / 2;
  return {Copy{{{"L", {term(own, "L"), term(1 - own, "R")}}, {"R", {term(1 - own, "L"), term(own, "R")}}}}};
}

Steps balance_steps(const Effects& effects) {
  if (effects.balance_db == 0) return {};
  return {Copy{{{"L", {term(db_to_amplitude(std::min(-effects.balance_db, 0.0)), "L")}},
                {"R", {term(db_to_amplitude(std::min(effects.balance_db, 0.0)), "R")}}}}};
}

// The wet channels are named by number, so that a mono sound has one too.

Copy wet_channels(bool is_true_stereo) {
  if (!is_true_stereo) return {{{"WET_L", {term(1, "1")}}, {"WET_R", {term(1, "2")}}}};
  return {{{"WET_LL", {term(1, "1")}},
           {"WET_LR", {term(1, "1")}},
           {"WET_RL", {term(1, "2")}},
           {"WET_RR", {term(1, "2")}}}};
}

ChannelChoice targets_of(const Copy& copy) {
  ChannelChoice choice;
  for (const Copy::Sum& sum : copy.sums) choice.names.push_back(sum.target);
  return choice;
}

Copy wet_and_dry(bool is_true_stereo, double dry, double wet) {
  if (!is_true_stereo)
    return {{{"1", {term(dry, "1"), term(wet, "WET_L")}}, {"2", {term(dry, "2"), term(wet, "WET_R")}}}};
  return {{{"1", {term(dry, "1"), term(wet, "WET_LL"), term(wet, "WET_RL")}},
           {"2", {term(dry, "2"), term(wet, "WET_LR"), term(wet, "WET_RR")}}}};
}

Steps space_steps(const Effects& effects) {
  using enum Space::Kind;
  const Space& space = effects.space;
  if (space.kind == kNone || (space.kind == kFile && !space.file)) return {};
  const double dry = std::min(2 - space.wet_percent / 50, 1.0);
  const double wet = std::min(space.wet_percent / 50, 1.0);
  const bool is_true_stereo =
      space.kind == kFile ? space.file->channels.size() == kTrueStereoPaths : space.kind != kEcho;
  const Copy split = wet_channels(is_true_stereo);
  const ChannelChoice channels = targets_of(split);
  Steps steps{split};
  if (space.kind == kEcho) {
    for (int repeat = 0; repeat < kEchoRepeats; ++repeat) {
      steps.emplace_back(Delay{space.echo_ms, false, channels});
      steps.emplace_back(wet_and_dry(false, repeat == 0 ? dry : 1, wet * std::pow(kEchoFeedback, repeat)));
    }
    return steps;
  }
  if (space.kind == kFile) {
    steps.emplace_back(Convolution{space.file, channels});
    steps.emplace_back(Preamp{space.file_gain_db, channels});
  } else {
    steps.emplace_back(MadeRoom{space.kind == kHall ? RoomSize::kHall : RoomSize::kSmall, channels});
  }
  steps.emplace_back(wet_and_dry(is_true_stereo, dry, wet));
  return steps;
}

// Each guess reads the values that its effect would have if it began at the first of the steps.

template <class Part>
const Part* part_at(std::span<const Step> steps, size_t index) {
  return index < steps.size() ? std::get_if<Part>(&steps[index]) : nullptr;
}

double factor_at(std::span<const Step> steps, size_t index, size_t sum, size_t place) {
  const Copy* copy = part_at<Copy>(steps, index);
  const bool exists = copy != nullptr && sum < copy->sums.size() && place < copy->sums[sum].terms.size();
  return exists ? copy->sums[sum].terms[place].factor : 0;
}

void guess_crossfeed(std::span<const Step> steps, Effects& effects) {
  effects.crossfeed_percent = in_steps_of(100 * factor_at(steps, 2, 0, 1) / kFullCrossfeed, 10);
}

void guess_width(std::span<const Step> steps, Effects& effects) {
  effects.width_percent = in_steps_of(100 * (2 * factor_at(steps, 0, 0, 0) - 1), 10);
}

void guess_balance(std::span<const Step> steps, Effects& effects) {
  effects.balance_db = in_steps_of(
      amplitude_to_db(factor_at(steps, 0, 1, 0)) - amplitude_to_db(factor_at(steps, 0, 0, 0)), 10);
}

void guess_space(std::span<const Step> steps, Effects& effects) {
  Space space;
  size_t mix_index = 2;
  if (const auto* delay = part_at<Delay>(steps, 1)) {
    space = {.kind = Space::Kind::kEcho, .echo_ms = delay->amount};
  } else if (const auto* room = part_at<MadeRoom>(steps, 1)) {
    space.kind = room->size == RoomSize::kHall ? Space::Kind::kHall : Space::Kind::kSmallRoom;
  } else if (const auto* file = part_at<Convolution>(steps, 1);
             file != nullptr && part_at<Preamp>(steps, 2)) {
    space = {.kind = Space::Kind::kFile,
             .file = file->response,
             .file_gain_db = part_at<Preamp>(steps, 2)->gain_db};
    ++mix_index;
  }
  space.wet_percent =
      in_steps_of(50 * (1 + factor_at(steps, mix_index, 0, 1) - factor_at(steps, mix_index, 0, 0)), 10);
  effects.space = space;
}

struct Recipe {
  Steps (*steps)(const Effects&);
  void (*guess)(std::span<const Step>, Effects&);
};

constexpr std::array<Recipe, 4> kRecipes{{{space_steps, guess_space},
                                          {width_steps, guess_width},
                                          {crossfeed_steps, guess_crossfeed},
                                          {balance_steps, guess_balance}}};

struct Stretch {
  size_t first = 0;
  size_t count = 0;
};

/// Finds the first steps that are exactly what the recipe writes, and reads their values into `effects`.
Stretch find_effect(const Preset& preset, const Recipe& recipe, Effects& effects) {
  for (size_t first = 0; first < preset.steps.size(); ++first) {
    if (!std::holds_alternative<Copy>(preset.steps[first])) continue;
    const std::span<const Step> rest = std::span(preset.steps).subspan(first);
    Effects guessed = effects;
    recipe.guess(rest, guessed);
    const Steps steps = recipe.steps(guessed);
    if (steps.empty() || steps.size() > rest.size() || !std::ranges::equal(steps, rest.first(steps.size())))
      continue;
    effects = guessed;
    return {first, steps.size()};
  }
  return {};
}

}  // namespace

Space Space::of_file(std::shared_ptr<const ImpulseResponse> file, double wet_percent) {
  constexpr double kMostCorrectionDb = 60;
  const double gain_db = std::clamp(-response_loudness_db(*file), -kMostCorrectionDb, kMostCorrectionDb);
  return {.kind = Kind::kFile,
          .wet_percent = wet_percent,
          .file = std::move(file),
          .file_gain_db = in_steps_of(gain_db, 10)};
}

Effects effects_of(const Preset& preset) {
  Effects effects;
  for (const Recipe& recipe : kRecipes) find_effect(preset, recipe, effects);
  return effects;
}

void set_effects(Preset& preset, const Effects& effects) {
  Effects wanted = effects;
  for (double* value :
       {&wanted.space.wet_percent, &wanted.width_percent, &wanted.crossfeed_percent, &wanted.balance_db})
    *value = in_steps_of(*value, 10);  // As finely as the guesses read them back.
  size_t next = 0;
  for (const Recipe& recipe : kRecipes) {
    Effects ignored;
    const Stretch old = find_effect(preset, recipe, ignored);
    if (old.count > 0) next = old.first;
    const Steps steps = recipe.steps(wanted);
    preset.steps.erase(preset.steps.begin() + next, preset.steps.begin() + next + old.count);
    preset.steps.insert(preset.steps.begin() + next, steps.begin(), steps.end());
    next += steps.size();
  }
}

std::vector<bool> effect_steps(const Preset& preset) {
  std::vector<bool> is_effect(preset.steps.size());
  Effects ignored;
  for (const Recipe& recipe : kRecipes) {
    const Stretch stretch = find_effect(preset, recipe, ignored);
    std::fill_n(is_effect.begin() + stretch.first, stretch.count, true);
  }
  return is_effect;
}

std::vector<Step> response_steps(const std::shared_ptr<const ImpulseResponse>& response) {
  if (response->channels.size() != kTrueStereoPaths) return {Convolution{response}};
  const Copy split = wet_channels(true);
  Copy join = wet_and_dry(true, 0, 1);
  for (Copy::Sum& sum : join.sums) sum.terms.erase(sum.terms.begin());
  return {split, Convolution{response, targets_of(split)}, join};
}

}  // namespace twiddle
