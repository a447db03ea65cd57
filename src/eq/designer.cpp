#include "eq/designer.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "dsp/units.h"
#include "eq/magnitude_design.h"
#include "eq/recursive_taps.h"
#include "eq/room_taps.h"

namespace twiddle {
namespace {

constexpr double kLongestLiveDelaySeconds = 1.5;
constexpr double kLongestFileDelaySeconds = 12;
constexpr double kLargestTotalGainDb = 200;
constexpr double kNotableMissDb = 0.1;

FirBank scaled_bank(std::vector<std::vector<float>> taps, const std::vector<double>& gains_db) {
  for (size_t c = 0; c < taps.size(); ++c) {
    const double gain = db_to_amplitude(gains_db[c]);
    for (float& tap : taps[c]) tap = static_cast<float>(tap * gain);
  }
  return std::make_shared<const std::vector<std::vector<float>>>(std::move(taps));
}

FirBank plain_bank(size_t channels, double gain, size_t delay_frames) {
  std::vector<float> taps(delay_frames + 1);
  taps.back() = static_cast<float>(gain);
  return std::make_shared<const std::vector<std::vector<float>>>(channels, taps);
}

/// How much louder the curves make pink noise, by the K weighting of ITU-R BS.1770.
double loudness_change_db(const std::vector<GainCurve>& curves) {
  double filtered = 0;
  double plain = 0;
  for (const GainCurve& curve : curves) {
    for (size_t point = 0; point < GainCurve::kPoints; ++point) {
      const double hz = curve.frequency_hz(point);
      if (hz < kLowestAudibleHz || hz > kHighestAudibleHz) continue;
      const double rumble = std::pow(hz / 38.1, 2);
      const double head = std::pow(hz / 1682, 4);
      const double weight = std::pow(rumble / (1 + rumble), 2) * (1 + db_to_power(4) * head) / (1 + head);
      filtered += weight * db_to_power(curve.gain_db[point]);
      plain += weight;
    }
  }
  return power_to_db(filtered / plain);
}

}  // namespace

EqDesigner::EqDesigner(double rate_hz, Speakers speakers, Use use)
    : rate_hz_(rate_hz), speakers_(std::move(speakers)), use_(use) {
  if (!(rate_hz >= kLowestEqRateHz && rate_hz <= kHighestEqRateHz)) {
    throw std::runtime_error(
        fmt::format("the equalizer works from 8000 to 384000 Hz, not at {:g} Hz", rate_hz));
  }
  if (speakers_.size() > kMaxEqChannels) {
    throw std::runtime_error(
        fmt::format("the equalizer takes up to {} channels, not {}", kMaxEqChannels, speakers_.size()));
  }
}

template <class Chain, class Design>
EqDesigner::Stage EqDesigner::design_stage(const std::vector<Chain>& chains,
                                           const Design& design_channel) const {
  Stage stage;
  std::vector<ChannelTaps> filters;
  for (size_t c = 0; c < chains.size(); ++c) {
    const size_t twin = std::ranges::find(chains, chains[c]) - chains.begin();
    filters.push_back(twin < c ? filters[twin] : design_channel(chains[c]));
    stage.curves.push_back(twin < c ? stage.curves[twin] : GainCurve::of(filters[c].taps, rate_hz_));
    stage.delay_frames = std::max(stage.delay_frames, filters[c].lead_frames);
    stage.error_db = std::max(stage.error_db, filters[c].error_db);
  }
  for (ChannelTaps& filter : filters) {  // All channels wait for the one with the longest lead.
    filter.taps.insert(filter.taps.begin(), stage.delay_frames - filter.lead_frames, 0.0F);
    stage.taps.push_back(std::move(filter.taps));
  }
  return stage;
}

void EqDesigner::update_room(std::vector<RoomChain> chains) {
  if (chains == room_chains_) return;
  room_ = design_stage(chains, [&](const RoomChain& chain) { return room_taps(chain, rate_hz_); });
  room_gain_db_ = -kLargestTotalGainDb;
  for (const GainCurve& curve : room_.curves) room_gain_db_ = std::max(room_gain_db_, curve.peak_db());
  room_bank_ = scaled_bank(std::move(room_.taps), std::vector(chains.size(), -room_gain_db_));
  room_chains_ = std::move(chains);
}

void EqDesigner::update_tone(std::vector<ToneChain> chains, Phase phase) {
  if (chains == tone_chains_ && phase == tone_phase_) return;
  // While linear phase stays on, its delay only grows: each change of it makes the music jump.
  const DelayRange delay{
      .least_frames = phase == tone_phase_ ? tone_.delay_frames : 0,
      .most_frames = static_cast<size_t>(
          rate_hz_ * (use_ == Use::kLive ? kLongestLiveDelaySeconds : kLongestFileDelaySeconds))};
  tone_ = design_stage(chains, [&](const ToneChain& chain) -> ChannelTaps {
    std::vector<float> taps = recursive_taps(chain.sections);
    if (phase == Phase::kMinimum || (chain == ToneChain{} && delay.least_frames == 0))
      return {.taps = std::move(taps)};
    FittedTaps fitted = linear_phase_taps(taps, chain.curves, rate_hz_, delay);
    const size_t lead_frames = fitted.taps.size() / 2;
    return {std::move(fitted.taps), lead_frames, fitted.error_db};
  });
  tone_chains_ = std::move(chains);
  tone_phase_ = phase;
}

EqDesign EqDesigner::design(const EqSettings& settings) {
  std::vector<RoomChain> rooms;
  std::vector<ToneChain> tones;
  std::vector<double> gains_db;
  for (ChannelChain& chain : channel_chains(settings.preset, speakers_, rate_hz_)) {
    // In linear phase, one filter for curves and bands has less delay than one for each.
    if (settings.phase == Phase::kLinear) std::swap(chain.room.curves, chain.tone.curves);
    rooms.push_back(std::move(chain.room));
    tones.push_back(std::move(chain.tone));
    gains_db.push_back(chain.gain_db);
  }
  update_room(std::move(rooms));
  update_tone(std::move(tones), settings.phase);

  EqReport report{.speakers = speakers_,
                  .curves = room_.curves,
                  .common_preamp_db = settings.preset.common_preamp_db(),
                  .delay_frames = room_.delay_frames + tone_.delay_frames};
  double peak_db = 0;
  for (size_t c = 0; c < speakers_.size(); ++c) {
    report.curves[c].add(tone_.curves[c]);
    report.curves[c].add(gains_db[c]);
    report.tail_frames = std::max(report.tail_frames, room_chains_[c].tail_frames(rate_hz_));
    peak_db = std::max(peak_db, report.curves[c].peak_db());
  }
  if (peak_db > kLargestTotalGainDb)
    throw std::runtime_error("the preset boosts by more than 200 dB, the limit");
  if (settings.headroom && peak_db > 0.001) report.headroom_db = peak_db;

  for (const Band& band : settings.preset.bands) {
    if (band.enabled && is_above_nyquist(band, rate_hz_)) {
      report.warnings.push_back(fmt::format(
          "the filter at {:g} Hz is left out: sound at {:g} Hz ends below it, at {:g} Hz (Nyquist)",
          band.frequency_hz, rate_hz_, rate_hz_ / 2));
    }
  }
  if (const double miss_db = room_.error_db + tone_.error_db; miss_db > kNotableMissDb) {
    report.warnings.push_back(
        fmt::format("the curve's sharpest corner is rounded by up to {:.1f} dB{}", miss_db,
                    settings.phase == Phase::kLinear ? "; minimum phase follows it more closely" : ""));
  }

  EqFilters filters{.room = room_bank_};
  const FirBank silence = plain_bank(speakers_.size(), 0, 0);
  if (settings.bypassed) {
    filters.tone = silence;
    filters.dry =
        plain_bank(speakers_.size(), db_to_amplitude(loudness_change_db(report.curves) - report.headroom_db),
                   report.delay_frames);
  } else {
    for (double& gain_db : gains_db) gain_db += room_gain_db_ - report.headroom_db;
    filters.tone = scaled_bank(tone_.taps, gains_db);
    filters.dry = silence;
  }
  return {std::move(filters), std::move(report)};
}

}  // namespace twiddle
