#include "fft/padded_fft.h"

#include <bit>
#include <cstdint>
#include <stdexcept>

#include "fft/unit_roots.h"

namespace twiddle {

PaddedFft::PaddedFft(size_t block_frames)
    : block_frames_(block_frames), kernels_(padded_kernels(block_frames)) {
  if (!std::has_single_bit(block_frames) || block_frames < kShortestBlockFrames) {
    throw std::invalid_argument("a padded block must be a power of two of at least 64 samples");
  }
  std::vector<size_t> angles(block_frames / 2);  // Of each node's c, in steps of a turn over 4·B.
  angles[1] = block_frames;
  for (size_t node = 2; node < angles.size(); ++node)
    angles[node] = angles[node / 2] / 2 + node % 2 * 2 * block_frames;
  const UnitRoots roots(4 * block_frames);
  const auto twiddle = [&](size_t node, size_t power) {
    return Complex(std::conj(roots[angles[node] / 4 * power]));
  };

  const size_t lanes = kernels_.lanes;
  const size_t tile_count = block_frames / (kTileVectors * lanes);
  node_twiddles_.resize(2 * tile_count);
  for (size_t node = 1; node < node_twiddles_.size(); ++node) {
    node_twiddles_[node] = {twiddle(node, 1), twiddle(node, 2), twiddle(node, 3)};
  }

  lane_twiddles_.reserve(3 * block_frames);
  const auto add_vector = [&](size_t power, size_t first_node, size_t lanes_per_node, size_t node_step) {
    lane_twiddles_.resize(lane_twiddles_.size() + 2 * lanes);
    const std::span<float> parts = std::span(lane_twiddles_).last(2 * lanes);
    for (size_t lane = 0; lane < lanes; ++lane) {
      const Complex value = twiddle(first_node + lane / lanes_per_node * node_step, power);
      parts[lane] = value.real();
      parts[lanes + lane] = value.imag();
    }
  };
  for (size_t tile = tile_count; tile < 2 * tile_count; ++tile) {
    if (lanes == 16) {
      for (const size_t power : {1, 2, 3}) add_vector(power, 4 * tile, 4, 1);
    } else if (lanes == 8) {
      for (const size_t pair : {0, 1}) add_vector(2, 4 * tile + pair, 4, 2);
    }
    for (const size_t power : {1, 2, 3}) add_vector(power, lanes * tile, 1, 1);
  }
}

void PaddedFft::forward(std::span<const float> block, std::span<float> spectrum) const noexcept {
  kernels_.forward(plan(), block.data(), spectrum.data());
}

void PaddedFft::inverse(std::span<float> spectrum, std::span<const float> overlap,
                        std::span<float> signal) const noexcept {
  kernels_.inverse(plan(), spectrum.data(), overlap.data(), signal.data());
}

}  // namespace twiddle
