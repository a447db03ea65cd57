#pragma once

#include <cstddef>
#include <vector>

#include "fft/pass_kernels.h"

namespace twiddle {

/// The longest transform that stays in the first-level cache beside its twiddle factors.
constexpr size_t kCachedLength = 2048;

struct PassChoice {
  size_t radix = 1;
  bool wide = false;
};

/// Whether `size` has no prime factor but 2, 3, 5 and 7.
bool is_smooth(size_t size);

/// The cheapest way to split a smooth size into passes, leaf first. It follows a cost model and
/// measures nothing, so a plan is quick to make and gives the same bits on every run.
std::vector<PassChoice> choose_passes(size_t size, const PassKernels& kernels);

}  // namespace twiddle
