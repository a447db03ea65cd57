#include "eq/signal_flow.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>
#include <stdexcept>

namespace twiddle {
namespace {

/// Takes out of every lane of the mix the items that all of them have.
template <class Items>
auto take_shared(Mix& mix, const Items& items_of) {
  const auto candidates = items_of(mix.front());
  std::remove_const_t<decltype(candidates)> shared;
  for (const auto& item : candidates) {
    const auto place_in = [&](Lane& lane) { return std::ranges::find(items_of(lane), item); };
    if (std::ranges::any_of(mix, [&](Lane& lane) { return place_in(lane) == items_of(lane).end(); }))
      continue;
    for (Lane& lane : mix) items_of(lane).erase(place_in(lane));
    shared.push_back(item);
  }
  return shared;
}

void add_once(std::vector<std::string>& list, const std::string& text) {
  if (std::ranges::count(list, text) == 0) list.push_back(text);
}

class FlowBuilder {
public:
  FlowBuilder(const Speakers& speakers, MadeRooms& rooms)
      : speakers_(speakers), rooms_(rooms), rate_hz_(rooms.rate_hz()), lanes_(speakers.size()) {
    for (size_t c = 0; c < lanes_.size(); ++c) lanes_[c].source = c;
  }

  void operator()(const Preamp& preamp) {
    for (const size_t c : chosen(preamp.channels)) lanes_[c].gain_db += preamp.gain_db;
  }

  void operator()(const Band& band) {
    if (!band.enabled) return;
    if (is_left_out(band, rate_hz_)) {
      flow_.warnings.push_back(fmt::format(
          "the filter at {:g} Hz is left out: sound at {:g} Hz ends below it, at {:g} Hz (Nyquist)",
          band.frequency_hz, rate_hz_, rate_hz_ / 2));
    }
    const std::vector<Section> sections = sections_of(band, rate_hz_);
    for (const size_t c : chosen(band.channels))
      lanes_[c].tone.sections.insert(lanes_[c].tone.sections.end(), sections.begin(), sections.end());
  }

  void operator()(const GraphicCurve& curve) {
    for (const size_t c : chosen(curve.channels)) lanes_[c].room.curves.push_back(curve.points);
  }

  void operator()(const Convolution& convolution) {
    const ImpulseResponse& file = *convolution.response;
    if (file.is_missing()) return;
    const std::vector<size_t> channels = chosen(convolution.channels);
    if (!channels.empty() && file.channels.size() > std::max<size_t>(channels.size(), 2)) {
      add_once(flow_.warnings,
               fmt::format("only the first {} of the {} channels of {} are used, as in Equalizer APO{}",
                           channels.size(), file.channels.size(),
                           std::filesystem::path(file.source).filename().string(),
                           file.channels.size() == kTrueStereoPaths
                               ? ". If they are true stereo, open that file itself as a preset."
                               : ""));
    }
    size_t next = 0;
    for (const size_t c : channels)
      lanes_[c].room.responses.push_back({convolution.response, next++ % file.channels.size()});
  }

  void operator()(const MadeRoom& room) { (*this)(Convolution{rooms_.response(room.size), room.channels}); }

  void operator()(const Delay& delay) {
    const double frames = delay.in_samples ? delay.amount : delay.amount * rate_hz_ / 1000;
    for (const size_t c : chosen(delay.channels)) lanes_[c].room.delay_frames += std::llround(frames);
  }

  void operator()(const Copy& copy) {
    if (copy.sums.empty()) {
      virtual_names_.clear();
      lanes_.resize(speakers_.size());
    }
    std::vector<std::optional<Lane>> sums;
    sums.reserve(copy.sums.size());
    for (const Copy::Sum& sum : copy.sums) sums.push_back(sum_of(sum.terms));
    for (size_t i = 0; i < sums.size(); ++i) {
      if (!find(copy.sums[i].target)) {
        virtual_names_.push_back(copy.sums[i].target);
        lanes_.push_back({.factor = 0});
      }
      if (sums[i]) lanes_[*find(copy.sums[i].target)] = *sums[i];
    }
    if (std::ranges::any_of(sums, &std::optional<Lane>::has_value)) return;
    for (const Copy::Sum& sum : copy.sums) {
      for (const Copy::Term& term : sum.terms) add_once(missed_names_, term.source);
    }
  }

  void operator()(const Directive& /*directive*/) {
    throw std::logic_error("a preset's conditions must be settled before it is designed");
  }

  SignalFlow finish() {
    if (!missed_names_.empty()) {
      const bool is_mono = speakers_.size() == 1;
      flow_.warnings.push_back(fmt::format(
          "the lines for {} reach no channel: the sound {}", fmt::join(missed_names_, " "),
          is_mono ? "is mono, which a preset calls C" : fmt::format("has {}", fmt::join(speakers_, " "))));
    }
    flow_.outputs.assign(lanes_.begin(), lanes_.begin() + speakers_.size());
    if (std::ranges::all_of(flow_.outputs, [](const Lane& lane) { return lane.factor == 0; })) {
      flow_.warnings.push_back(fmt::format(
          "the result is silence: the preset's Copy lines leave nothing in {}", fmt::join(speakers_, " ")));
    }
    return std::move(flow_);
  }

private:
  std::optional<size_t> find(const std::string& name) const {
    if (const std::optional<size_t> index = speaker_index(name, speakers_)) return index;
    const auto found = std::ranges::find(virtual_names_, name);
    if (found == virtual_names_.end()) return std::nullopt;
    return speakers_.size() + (found - virtual_names_.begin());
  }

  std::vector<size_t> chosen(const ChannelChoice& choice) {
    std::vector<size_t> indices;
    for (size_t c = 0; choice.names.empty() && c < lanes_.size(); ++c) {
      if (c < speakers_.size() ||
          std::ranges::count(choice.spared, virtual_names_[c - speakers_.size()]) == 0)
        indices.push_back(c);
    }
    for (const std::string& name : choice.names) {
      const std::optional<size_t> index = find(name);
      if (index && std::ranges::count(indices, *index) == 0) indices.push_back(*index);
    }
    if (indices.empty()) {
      for (const std::string& name : choice.names) add_once(missed_names_, name);
    }
    return indices;
  }

  /// Nothing if the sound has none of the sources.
  std::optional<Lane> sum_of(const std::vector<Copy::Term>& terms) {
    Mix mix;
    bool has_source = terms.empty();
    for (const Copy::Term& term : terms) {
      const std::optional<size_t> index = find(term.source);
      has_source = has_source || index;
      if (index && lanes_[*index].factor * term.factor != 0)
        mix.emplace_back(lanes_[*index]).factor *= term.factor;
    }
    if (!has_source) return std::nullopt;
    if (mix.size() < 2) return mix.empty() ? Lane{.factor = 0} : mix.front();

    Lane sum{.source = speakers_.size() + flow_.mixes.size(), .gain_db = mix.front().gain_db};
    sum.tone.sections = take_shared(
        mix, [](Lane & lane) -> auto& { return lane.tone.sections; });
    sum.room.curves = take_shared(
        mix, [](Lane & lane) -> auto& { return lane.room.curves; });
    sum.room.responses = take_shared(
        mix, [](Lane & lane) -> auto& { return lane.room.responses; });
    sum.room.delay_frames = SIZE_MAX;
    for (const Lane& lane : mix)
      sum.room.delay_frames = std::min(sum.room.delay_frames, lane.room.delay_frames);
    for (Lane& lane : mix) {
      lane.room.delay_frames -= sum.room.delay_frames;
      // Rounded, so that a new preamp leaves the mix exactly as it was, and its filters are kept.
      lane.gain_db = std::round((lane.gain_db - sum.gain_db) * 1e9) / 1e9;
    }
    note_relations(mix, sum.source);
    flow_.mixes.push_back(std::move(mix));
    return sum;
  }

  /// A signal as a plain sum of those that were filtered on their way, or are inputs.
  using Blend = std::map<size_t, double>;

  Blend blend_of(size_t source) const {
    return blends_.contains(source) ? blends_.at(source) : Blend{{source, 1}};
  }

  /// Left and right are unrelated, and so are middle and side.
  bool are_related(size_t first, size_t second) const {
    Blend other = blend_of(second);
    double overlap = 0;
    for (const auto& [source, share] : blend_of(first)) overlap += share * other[source];
    return std::abs(overlap) > 1e-9;
  }

  void note_relations(Mix& mix, size_t source) {
    Blend blend;
    bool is_plain = true;
    for (Lane& lane : mix) {
      lane.tone.keeps_phase = std::ranges::any_of(
          mix, [&](const Lane& other) { return &other != &lane && are_related(lane.source, other.source); });
      is_plain = is_plain && lane.tone.is_empty() && lane.room == RoomChain{};
      for (const auto& [part, share] : blend_of(lane.source)) blend[part] += share * lane.amplitude();
    }
    if (is_plain) blends_[source] = std::move(blend);
  }

  const Speakers& speakers_;
  MadeRooms& rooms_;
  double rate_hz_;
  std::vector<Lane> lanes_;  ///< The speakers', then the virtual channels'.
  std::vector<std::string> virtual_names_;
  std::vector<std::string> missed_names_;
  std::map<size_t, Blend> blends_;
  SignalFlow flow_;
};

}  // namespace

size_t RoomChain::tail_frames(double rate_hz) const {
  double frames = delay_frames;
  for (const auto& [file, channel] : responses)
    frames += file->channels[channel].size() * rate_hz / file->rate_hz;
  return static_cast<size_t>(frames);
}

SignalFlow signal_flow(const Preset& preset, const Speakers& speakers, MadeRooms& rooms) {
  FlowBuilder builder(speakers, rooms);
  for (const Step& step : preset.steps) std::visit(builder, step);
  return builder.finish();
}

}  // namespace twiddle
