#include "eq/preset.h"

#include <algorithm>
#include <cmath>

namespace twiddle {
namespace {

bool is_common_preamp(const Step& step) {
  return std::holds_alternative<Preamp>(step) && channels_of(step).is_all();
}

}  // namespace

const ChannelChoice& channels_of(const Step& step) {
  return std::visit([](const auto& part) -> const ChannelChoice& { return part.channels; }, step);
}

ChannelChoice& channels_of(Step& step) {
  return std::visit([](auto& part) -> ChannelChoice& { return part.channels; }, step);
}

std::vector<Step> section_ends(std::span<const Step> steps) {
  using enum Directive::Kind;
  std::vector<Directive> ends{{kDevice, "all", {.is_inherited = true}},
                              {kStage, "post-mix", {.is_inherited = true}}};
  std::array<bool, 2> is_open{};
  int depth = 0;
  int if_depth = 0;
  for (const Step& step : steps) {
    const auto* directive = std::get_if<Directive>(&step);
    if (directive == nullptr) continue;
    depth += directive->kind == kPartBegins ? 1 : directive->kind == kPartEnds ? -1 : 0;
    if_depth += directive->kind == kIf ? 1 : directive->kind == kEndIf ? -1 : 0;
    for (size_t i = 0; i < ends.size(); ++i) {
      if (depth == 0 && directive->kind == ends[i].kind)
        is_open[i] = directive->text != ends[i].text || (is_open[i] && if_depth > 0);
    }
  }
  std::vector<Step> due;
  for (size_t i = 0; i < ends.size(); ++i) {
    if (is_open[i]) due.emplace_back(ends[i]);
  }
  return due;
}

bool Convolution::operator==(const Convolution& other) const {
  return channels == other.channels &&
         (response == other.response || (response && other.response && *response == *other.response));
}

void Preset::add(Step step) {
  const std::vector<Step> ends = section_ends(steps);
  steps.insert(steps.end(), ends.begin(), ends.end());
  steps.push_back(std::move(step));
}

double Preset::common_preamp_db() const {
  double gain_db = 0;
  for (const Step& step : steps) gain_db += is_common_preamp(step) ? std::get<Preamp>(step).gain_db : 0;
  return gain_db;
}

void Preset::set_common_preamp_db(double gain_db) {
  std::erase_if(steps, is_common_preamp);
  if (gain_db != 0) steps.insert(steps.begin(), Preamp{.gain_db = gain_db});
}

Preset Preset::in_plain_order() const {
  const auto keeps_its_place = [](const Step& step) {
    return std::holds_alternative<Copy>(step) || std::holds_alternative<Directive>(step);
  };
  Preset sorted = *this;
  for (auto first = sorted.steps.begin(); first != sorted.steps.end();) {
    const auto end = std::find_if(first, sorted.steps.end(), keeps_its_place);
    std::stable_sort(first, end, [](const Step& a, const Step& b) { return a.index() < b.index(); });
    first = std::find_if_not(end, sorted.steps.end(), keeps_its_place);
  }
  return sorted;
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
