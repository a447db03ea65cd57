#include "eq/mixer.h"

#include <algorithm>
#include <stdexcept>

#include "fft/vector_math.h"

namespace twiddle {
namespace {

/// Bounds a design's time to seconds and its memory to a GiB.
constexpr size_t kMostMixedTaps = size_t{1} << 28;

void delay_taps(std::vector<float>& taps, size_t frames) {
  if (!taps.empty()) taps.insert(taps.begin(), frames, 0.0F);
}

}  // namespace

void Mixer::spend(size_t taps) {
  spent_taps_ += taps;
  if (spent_taps_ > kMostMixedTaps) {
    throw std::runtime_error(
        "the preset's Copy lines mix more than 268 million samples of filters, the limit. Use fewer, or "
        "shorter impulse responses.");
  }
}

Mixer::Row Mixer::row_of(const Lane& lane, const DesignTone& design_tone) {
  Row row{.taps = std::vector<std::vector<float>>(channels_)};
  if (lane.factor == 0) return row;
  if (lane.source < channels_) {
    row.taps[lane.source] = {1.0F};
  } else {
    row = rows_[lane.source - channels_];
  }
  const ChannelTaps room = room_taps(lane.room, rate_hz_);
  ChannelTaps tone = lane.tone.is_empty() ? ChannelTaps{} : design_tone(lane.tone);
  scale_taps(tone.taps, lane.amplitude());
  const std::vector<float> filter = taps_in_series(room.taps, tone.taps);
  for (std::vector<float>& taps : row.taps) {
    if (!taps.empty()) spend(taps.size() + filter.size());
    taps = taps_in_series(taps, filter);
  }
  row.lead_frames += room.lead_frames + tone.lead_frames;
  row.error_db += room.error_db + tone.error_db;
  return row;
}

Mixer::Row Mixer::sum_of(const Mix& mix, const DesignTone& design_tone) {
  Row sum{.taps = std::vector<std::vector<float>>(channels_)};
  for (const Lane& lane : mix) {
    Row term = row_of(lane, design_tone);
    const size_t lead_frames = std::max(sum.lead_frames, term.lead_frames);
    for (size_t c = 0; c < channels_; ++c) {
      delay_taps(sum.taps[c], lead_frames - sum.lead_frames);
      delay_taps(term.taps[c], lead_frames - term.lead_frames);
      sum.taps[c].resize(std::max(sum.taps[c].size(), term.taps[c].size()));
      add_samples(term.taps[c], sum.taps[c], sum.taps[c]);
    }
    sum.lead_frames = lead_frames;
    sum.error_db = std::max(sum.error_db, term.error_db);
  }
  for (std::vector<float>& taps : sum.taps) {  // Paths that cancel are none.
    if (std::ranges::all_of(taps, [](float tap) { return tap == 0; })) taps.clear();
  }
  return sum;
}

Mixer::Result Mixer::mix(const std::vector<Mix>& mixes, const std::vector<Lane>& outputs,
                         const DesignTone& design_tone) {
  const size_t kept = std::ranges::mismatch(mixes, mixes_).in1 - mixes.begin();
  mixes_.resize(kept);
  rows_.resize(kept);
  spent_taps_ = 0;
  for (size_t i = kept; i < mixes.size(); ++i) {
    rows_.push_back(sum_of(mixes[i], design_tone));
    mixes_.push_back(mixes[i]);
  }

  Result result{.taps = FirMatrix(channels_)};
  std::vector<Row> rows;
  for (const Lane& lane : outputs) {
    const auto is_twin = [&](const Lane& other) {
      return other.room == lane.room && other.factor == lane.factor && other.source < channels_;
    };
    const size_t twin = std::ranges::find_if(outputs, is_twin) - outputs.begin();
    if (twin < rows.size() && lane.source < channels_) {  // The same curve on each channel is designed once.
      rows.push_back(rows[twin]);
      rows.back().taps[outputs[twin].source].swap(rows.back().taps[lane.source]);
    } else {
      rows.push_back(row_of(lane, design_tone));
    }
    result.lead_frames = std::max(result.lead_frames, rows.back().lead_frames);
    result.error_db = std::max(result.error_db, rows.back().error_db);
  }
  for (size_t output = 0; output < channels_; ++output) {
    for (size_t input = 0; input < channels_; ++input) {  // All wait for the one with the longest lead.
      delay_taps(rows[output].taps[input], result.lead_frames - rows[output].lead_frames);
      result.taps.at(output, input) = std::move(rows[output].taps[input]);
    }
  }
  return result;
}

}  // namespace twiddle
