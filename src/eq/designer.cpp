#include "eq/designer.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "dsp/units.h"
#include "eq/bypass_match.h"
#include "eq/magnitude_design.h"
#include "eq/recursive_taps.h"

namespace twiddle {
namespace {

constexpr double kLongestLiveDelaySeconds = 1.5;
constexpr double kLongestFileDelaySeconds = 12;
constexpr double kLargestTotalGainDb = 200;
constexpr double kNotableMissDb = 0.1;

FirBank diagonal_bank(std::vector<std::vector<float>> taps) {
  FirMatrix matrix(taps.size());
  for (size_t c = 0; c < taps.size(); ++c) matrix.at(c, c) = std::move(taps[c]);
  return std::make_shared<const FirMatrix>(std::move(matrix));
}

FirBank plain_bank(size_t channels, double gain, size_t delay_frames) {
  std::vector<float> taps(delay_frames + 1);
  taps.back() = static_cast<float>(gain);
  return diagonal_bank(std::vector(channels, taps));
}

void require_sane_gain(bool is_sane) {
  if (!is_sane) throw std::runtime_error("the preset boosts by more than 200 dB, the limit");
}

/// The earliest of the largest taps.
size_t main_peak_frame(const FirMatrix& matrix) {
  std::pair<float, size_t> peak;
  for (const std::vector<float>& taps : matrix.paths) {
    for (size_t n = 0; n < taps.size(); ++n) {
      const float size = std::abs(taps[n]);
      require_sane_gain(size < 1e30F);
      if (size > peak.first || (size == peak.first && n < peak.second)) peak = {size, n};
    }
  }
  return peak.second;
}

/// Moves the drawn curves to the bands: one filter for both has less delay than one for each.
void arrange_for_linear_phase(SignalFlow& flow) {
  for (Lane& lane : flow.outputs) lane.room.curves.swap(lane.tone.curves);
  bool keeps_phase = false;
  for (Mix& mix : flow.mixes) {
    for (Lane& lane : mix) {
      if (!lane.tone.keeps_phase) lane.room.curves.swap(lane.tone.curves);
      keeps_phase = keeps_phase || (lane.tone.keeps_phase && !lane.tone.is_empty());
    }
  }
  if (keeps_phase)
    flow.warnings.emplace_back(
        "filters that are added to their own source keep their phase, which shapes that sum");
}

}  // namespace

FirMatrix EqFilters::wet() const {
  FirMatrix whole(room->channels);
  for (size_t output = 0; output < whole.channels; ++output) {
    for (size_t input = 0; input < whole.channels; ++input)
      whole.at(output, input) = taps_in_series(room->at(output, input), tone->at(output, output));
  }
  return whole;
}

EqDesigner::EqDesigner(double rate_hz, Speakers speakers, Use use)
    : rate_hz_(rate_hz),
      speakers_(std::move(speakers)),
      use_(use),
      made_rooms_(rate_hz),
      mixer_(speakers_.size(), rate_hz) {
  if (!(rate_hz >= kLowestEqRateHz && rate_hz <= kHighestEqRateHz)) {
    throw std::runtime_error(
        fmt::format("the equalizer works from 8000 to 384000 Hz, not at {:g} Hz", rate_hz));
  }
  if (speakers_.size() > kMaxEqChannels) {
    throw std::runtime_error(
        fmt::format("the equalizer takes up to {} channels, not {}", kMaxEqChannels, speakers_.size()));
  }
}

ChannelTaps EqDesigner::tone_taps(const ToneChain& chain, size_t least_delay_frames) const {
  std::vector<float> taps = recursive_taps(chain.sections);
  if (phase_ == Phase::kMinimum || chain.keeps_phase || (chain.is_empty() && least_delay_frames == 0))
    return {.taps = std::move(taps)};
  const double longest_seconds = use_ == Use::kLive ? kLongestLiveDelaySeconds : kLongestFileDelaySeconds;
  FittedTaps fitted = linear_phase_taps(
      taps, chain.curves, rate_hz_, {least_delay_frames, static_cast<size_t>(rate_hz_ * longest_seconds)});
  const size_t lead_frames = fitted.taps.size() / 2;
  return {std::move(fitted.taps), lead_frames, fitted.error_db};
}

/// Forgets what was designed for the other phase.
void EqDesigner::set_phase(Phase phase) {
  if (std::exchange(phase_, phase) == phase) return;
  mixer_ = Mixer(speakers_.size(), rate_hz_);
  tone_ = {};
  if (!room_.mixes.empty()) room_ = {};
}

void EqDesigner::update_room(std::vector<Mix> mixes, std::vector<Lane> outputs) {
  if (mixes == room_.mixes && outputs == room_.outputs) return;
  Mixer::Result mixed =
      mixer_.mix(mixes, outputs, [&](const ToneChain& chain) { return tone_taps(chain, 0); });
  Room room{.mixes = std::move(mixes),
            .outputs = std::move(outputs),
            .delay_frames = mixed.lead_frames,
            .peak_frames = std::max(main_peak_frame(mixed.taps), mixed.lead_frames) - mixed.lead_frames,
            .error_db = mixed.error_db};
  room.curves = MatrixCurves::of(mixed.taps, rate_hz_);
  room.gain_db = std::max(room.curves.peak_db(), -kLargestTotalGainDb);
  for (std::vector<float>& taps : mixed.taps.paths) scale_taps(taps, db_to_amplitude(-room.gain_db));
  room.bank = std::make_shared<const FirMatrix>(std::move(mixed.taps));
  room_ = std::move(room);
}

void EqDesigner::update_tone(std::vector<ToneChain> chains) {
  if (chains == tone_.chains) return;
  Tone tone;
  std::vector<ChannelTaps> filters;
  for (size_t c = 0; c < chains.size(); ++c) {
    const size_t twin = std::ranges::find(chains, chains[c]) - chains.begin();
    // While linear phase stays on, its delay only grows: each change of it makes the music jump.
    filters.push_back(twin < c ? filters[twin] : tone_taps(chains[c], tone_.delay_frames));
    tone.curves.push_back(twin < c ? tone.curves[twin] : GainCurve::of(filters[c].taps, rate_hz_));
    tone.delay_frames = std::max(tone.delay_frames, filters[c].lead_frames);
    tone.error_db = std::max(tone.error_db, filters[c].error_db);
  }
  for (ChannelTaps& filter : filters) {  // All channels wait for the one with the longest lead.
    filter.taps.insert(filter.taps.begin(), tone.delay_frames - filter.lead_frames, 0.0F);
    tone.taps.push_back(std::move(filter.taps));
  }
  tone.chains = std::move(chains);
  tone_ = std::move(tone);
}

MatrixCurves EqDesigner::curves_of(const std::vector<Lane>& outputs) const {
  MatrixCurves curves = room_.curves;
  for (size_t c = 0; c < outputs.size(); ++c) {
    const Lane& lane = outputs[c];
    curves.add(c, tone_.curves[c],
               lane.factor == 0 ? 0 : lane.gain_db + amplitude_to_db(std::abs(lane.factor)));
  }
  return curves;
}

EqReport EqDesigner::report_on(const SignalFlow& flow, const EqSettings& settings) const {
  const MatrixCurves curves = curves_of(flow.outputs);
  EqReport report{.speakers = speakers_,
                  .curves = curves.together,
                  .side_curve = curves.side,
                  .common_preamp_db = settings.preset.common_preamp_db(),
                  .delay_frames = room_.delay_frames + tone_.delay_frames,
                  .peak_frames = room_.peak_frames,
                  .warnings = flow.warnings};
  const auto frames_after = [](size_t taps, size_t lead) { return taps > lead ? taps - 1 - lead : 0; };
  for (size_t path = 0; path < room_.bank->paths.size(); ++path) {
    const size_t tail_frames = frames_after(room_.bank->paths[path].size(), room_.delay_frames);
    const size_t tone_frames = frames_after(tone_.taps[path / speakers_.size()].size(), tone_.delay_frames);
    report.tail_frames = std::max(report.tail_frames, tail_frames);
    report.ring_frames = std::max(report.ring_frames, tail_frames + tone_frames);
  }
  const double peak_db = curves.peak_db();
  require_sane_gain(peak_db <= kLargestTotalGainDb);
  if (settings.headroom && peak_db > 0.001) report.headroom_db = peak_db;
  if (const double miss_db = room_.error_db + tone_.error_db; miss_db > kNotableMissDb) {
    report.warnings.push_back(
        fmt::format("the curve's sharpest corner is rounded by up to {:.1f} dB{}", miss_db,
                    phase_ == Phase::kLinear ? "; minimum phase follows it more closely" : ""));
  }
  return report;
}

/// With each output's gain, and the one that was taken out of the room.
FirBank EqDesigner::tone_bank(std::vector<Lane> outputs, double headroom_db) const {
  std::vector<std::vector<float>> taps = tone_.taps;
  for (size_t c = 0; c < outputs.size(); ++c) {
    outputs[c].gain_db += room_.gain_db - headroom_db;
    scale_taps(taps[c], outputs[c].amplitude());
  }
  return diagonal_bank(std::move(taps));
}

EqDesign EqDesigner::design(const EqSettings& settings) {
  SignalFlow flow = signal_flow(settings.preset, speakers_, made_rooms_);
  set_phase(settings.phase);
  if (phase_ == Phase::kLinear) arrange_for_linear_phase(flow);
  std::vector<Lane> rooms;
  std::vector<ToneChain> tones;
  for (const Lane& lane : flow.outputs) {
    rooms.push_back({.source = lane.source, .factor = lane.factor == 0 ? 0.0 : 1.0, .room = lane.room});
    tones.push_back(lane.tone);
  }
  update_room(std::move(flow.mixes), std::move(rooms));
  update_tone(std::move(tones));
  EqReport report = report_on(flow, settings);

  const FirBank silence = plain_bank(speakers_.size(), 0, 0);
  EqFilters filters{
      .room = room_.bank, .tone = tone_bank(std::move(flow.outputs), report.headroom_db), .dry = silence};
  if (settings.bypassed) {
    filters.bypassed = std::make_shared<const BypassedFilters>(BypassedFilters{
        LoudnessChange(*filters.room, *filters.tone, {rate_hz_, speakers_}), settings.headroom});
    filters.tone = silence;
    filters.dry = plain_bank(speakers_.size(), 1, report.delay_frames);
  } else if (use_ == Use::kFile && !room_.mixes.empty()) {
    // Nothing will be dragged, so one transform of each input will do.
    filters.room = std::make_shared<const FirMatrix>(filters.wet());
    filters.tone = plain_bank(speakers_.size(), 1, 0);
  }
  return {std::move(filters), std::move(report)};
}

}  // namespace twiddle
