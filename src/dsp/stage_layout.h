#pragma once

#include <cstddef>
#include <span>
#include <vector>

// How the convolver cuts filters into stages and partitions. It follows a cost model and measures nothing.
namespace twiddle {

struct FirPath {
  size_t output;
  size_t input;
  std::span<const float> taps;
};

/// Up to a block of one path's taps, not all zero.
struct Partition : FirPath {
  size_t age;  ///< It meets the input of this many blocks ago.
};

struct StagePlan {
  size_t block_frames;
  bool is_late;  ///< Its taps begin one block into the filters.
  std::vector<Partition> partitions;
};

/// The block of the stage that answers at once. Calls longer than it are cut into pieces.
size_t cheapest_first_block(std::span<const FirPath> paths, size_t typical_call_frames);

/// Stages that hold all of the paths' taps between them. Their blocks are multiples of `first_block_frames`.
std::vector<StagePlan> cheapest_stages(std::span<const FirPath> paths, size_t first_block_frames);

}  // namespace twiddle
