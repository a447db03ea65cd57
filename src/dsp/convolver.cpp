#include "dsp/convolver.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace twiddle {
namespace {

constexpr size_t kShortestBlockFrames = 64;

/// A stage's two transforms run within one call, so this bounds the slowest call.
constexpr size_t kLongestBlockFrames = 16384;

/// Unless a filter is very long, shorter blocks cost little more and keep the slowest call shorter.
constexpr size_t kLeastPartitionsOfLongBlocks = 16;

/// What a stage's transforms cost, in products of one partition.
constexpr double kStageCostInPartitions = 8;

struct Layout {
  double cost = 0;
  std::vector<size_t> block_frames;
};

/// The cheapest stages for the taps from `first_tap` on, given the first one's block.
Layout cheapest_layout(size_t block_frames, size_t first_tap, size_t tap_count) {
  const auto cost_until = [&](size_t end_tap) {
    return kStageCostInPartitions + std::ceil(static_cast<double>(end_tap - first_tap) / block_frames);
  };
  Layout best{cost_until(tap_count), {}};
  for (size_t next = 4 * block_frames; next <= kLongestBlockFrames && next < tap_count; next *= 2) {
    if (next > 2048 && next * kLeastPartitionsOfLongBlocks > tap_count) break;
    Layout rest = cheapest_layout(next, next, tap_count);
    rest.cost += cost_until(next);
    if (rest.cost < best.cost) best = std::move(rest);
  }
  best.block_frames.insert(best.block_frames.begin(), block_frames);
  return best;
}

}  // namespace

Convolver::Convolver(std::span<const float> impulse_response, Tuning tuning) {
  const size_t tap_count = impulse_response.size();
  if (tap_count <= 1) {
    gain_ = tap_count == 1 ? impulse_response[0] : 0.0F;
    return;
  }
  const size_t useful_frames =
      std::min(std::bit_ceil(tuning.typical_call_frames), std::bit_ceil(tap_count) * 16);
  const size_t first_block = std::max(useful_frames, kShortestBlockFrames);
  const std::vector<size_t> blocks = cheapest_layout(first_block, 0, tap_count).block_frames;
  for (size_t i = 0; i < blocks.size(); ++i) {
    const size_t first_tap = i == 0 ? 0 : blocks[i];
    const size_t end_tap = i + 1 < blocks.size() ? blocks[i + 1] : tap_count;
    const size_t turn = i == 0 ? 0 : tuning.channel * (blocks.size() - 1) + i;
    stages_.emplace_back(impulse_response.subspan(first_tap, end_tap - first_tap), blocks[i],
                         turn * first_block % blocks[i]);
  }
  dry_.resize(first_block);
}

void Convolver::process(std::span<float> samples) noexcept {
  if (stages_.empty()) {
    if (gain_ == 1) return;
    for (float& sample : samples) sample *= gain_;
    return;
  }
  while (!samples.empty()) {
    // Longer blocks are multiples of the first, so this stays within every stage's block.
    const std::span<float> piece = samples.first(std::min(samples.size(), stages_[0].frames_left_in_block()));
    if (stages_.size() > 1) std::ranges::copy(piece, dry_.begin());
    stages_[0].convolve_now(piece, piece);
    for (size_t i = 1; i < stages_.size(); ++i) {
      stages_[i].add_one_block_late(std::span(dry_).first(piece.size()), piece);
    }
    samples = samples.subspan(piece.size());
  }
}

}  // namespace twiddle
