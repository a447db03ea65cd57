#include "dsp/stage_layout.h"

#include <algorithm>
#include <bit>
#include <map>
#include <set>

#include "fft/padded_fft.h"

namespace twiddle {
namespace {

/// A stage's transforms run within one call, so this bounds the slowest call.
constexpr size_t kLongestBlockFrames = 16384;

/// Unless a filter is very long, shorter blocks cost little more and keep the slowest call shorter.
constexpr size_t kLeastPartitionsOfLongBlocks = 16;
constexpr size_t kLongestQuickBlockFrames = 2048;

/// However long the calls, a few partitions of this block beat a longer one, whose buffers crowd the cache.
constexpr size_t kCachedBlockFrames = 4096;
constexpr size_t kMostCachedPartitions = 4;

/// What one transform costs, in products of one partition.
constexpr double kTransformCost = 4;

/// Summing for several blocks at once has a fixed cost for each output, and makes each product cheaper.
constexpr double kSumAheadCost = 3.5;
constexpr double kProductAheadCost = 0.4;

struct Layout {
  double cost = 0;  ///< For each frame.
  std::vector<StagePlan> stages;
};

size_t longest_path(std::span<const FirPath> paths) {
  size_t tap_count = 0;
  for (const FirPath& path : paths) tap_count = std::max(tap_count, path.taps.size());
  return tap_count;
}

/// One stage for the taps from `first_tap` to `end_tap`, or none if they are all zero.
Layout single_stage(std::span<const FirPath> paths, size_t block_frames, size_t first_tap, size_t end_tap) {
  StagePlan stage{block_frames, first_tap > 0, {}};
  std::set<size_t> inputs;
  std::set<size_t> outputs;
  for (const FirPath& path : paths) {
    const size_t end = std::min(end_tap, path.taps.size());
    const size_t earlier_count = stage.partitions.size();
    for (size_t tap = first_tap; tap < end; tap += block_frames) {
      const std::span<const float> taps = path.taps.subspan(tap, std::min(block_frames, end - tap));
      if (std::ranges::all_of(taps, [](float value) { return value == 0; })) continue;
      stage.partitions.push_back({{path.output, path.input, taps}, (tap - first_tap) / block_frames});
    }
    if (stage.partitions.size() == earlier_count) continue;
    inputs.insert(path.input);
    outputs.insert(path.output);
  }
  if (stage.partitions.empty()) return {};
  const auto products = static_cast<double>(stage.partitions.size());
  const double cost =
      kTransformCost * static_cast<double>(inputs.size() + outputs.size()) +
      std::min(products, kSumAheadCost * static_cast<double>(outputs.size()) + kProductAheadCost * products);
  return {cost, {std::move(stage)}};
}

Layout cheapest_layout(std::span<const FirPath> paths, size_t first_block_frames) {
  const size_t tap_count = longest_path(paths);
  std::map<size_t, Layout> rests;  // The cheapest for the taps from each longer block on.
  const auto cheapest_from = [&](size_t block_frames, size_t first_tap) {
    Layout best = single_stage(paths, block_frames, first_tap, tap_count);
    for (const auto& [next_block, rest] : rests) {
      Layout split = single_stage(paths, block_frames, first_tap, next_block);
      split.cost += rest.cost;
      if (split.cost >= best.cost) continue;
      split.stages.insert(split.stages.end(), rest.stages.begin(), rest.stages.end());
      best = std::move(split);
    }
    return best;
  };
  for (size_t block = kLongestBlockFrames; block > first_block_frames; block /= 2) {
    const bool is_too_long =
        block > kLongestQuickBlockFrames && block * kLeastPartitionsOfLongBlocks > tap_count;
    if (block < tap_count && !is_too_long) rests.emplace(block, cheapest_from(block, block));
  }
  return cheapest_from(first_block_frames, 0);
}

}  // namespace

size_t cheapest_first_block(std::span<const FirPath> paths, size_t typical_call_frames) {
  const size_t whole_frames = std::bit_ceil(longest_path(paths));
  const bool fits_cache = whole_frames <= kMostCachedPartitions * kCachedBlockFrames;
  const size_t useful_frames = fits_cache ? kCachedBlockFrames : whole_frames;
  return std::clamp(std::bit_ceil(typical_call_frames), PaddedFft::kShortestBlockFrames, useful_frames);
}

std::vector<StagePlan> cheapest_stages(std::span<const FirPath> paths, size_t first_block_frames) {
  return cheapest_layout(paths, first_block_frames).stages;
}

}  // namespace twiddle
