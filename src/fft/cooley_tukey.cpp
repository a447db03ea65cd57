#include "fft/cooley_tukey.h"

#include <algorithm>

#include "fft/radix_choice.h"
#include "fft/unit_roots.h"

namespace twiddle {
namespace {

constexpr size_t kLongestReadInOrder = 8192;

/// Where the lanes do not divide the columns, the last vector overlaps the one before it. Out of the cache,
/// scattered writes cost more than scattered reads, so there each line of input is taken in output order.
std::vector<uint32_t> leaf_order(const std::vector<uint32_t>& offsets, size_t lanes, bool in_output_order) {
  std::vector<uint32_t> starts;
  for (size_t group = 0; group < offsets.size(); group += lanes)
    starts.push_back(std::min(group, offsets.size() - lanes));
  if (in_output_order)
    std::ranges::stable_sort(
        starts, {}, [&](uint32_t column) { return offsets[column - column % kComplexPerCacheLine]; });
  return starts;
}

/// exp(-2πi·row·column / (radix·span)), in the very order in which the kernel reads them.
AlignedVector<Complex> join_twiddles(size_t radix, size_t span, size_t lanes) {
  const UnitRoots roots(radix * span);
  AlignedVector<Complex> twiddles((span + lanes - 1) / lanes * lanes * (radix - 1));
  auto next = twiddles.begin();
  for (size_t group = 0; group < span; group += lanes) {
    const size_t first_column = std::min(group, span - lanes);
    for (size_t row = 1; row < radix; ++row) {
      for (size_t lane = 0; lane < lanes; ++lane) *next++ = Complex(roots[row * (first_column + lane)]);
    }
  }
  return twiddles;
}

}  // namespace

CooleyTukey::CooleyTukey(size_t size) : size_(size), leaf_offsets_{0} {
  const PassKernels kernels = pass_kernels();
  size_t span = 1;
  size_t leaf_lanes = 1;
  for (const auto [radix, wide] : choose_passes(size, kernels)) {
    const RadixKernels& set = wide ? kernels.wide : kernels.narrow;
    if (leaf_ == nullptr) {
      leaf_ = set.leaf[radix];
      leaf_lanes = set.lanes;
    } else {
      joins_.push_back({set.join[radix], radix, span, join_twiddles(radix, span, set.lanes)});
      // This pass takes every radix-th sample as one of its rows, which lie `span` apart.
      std::vector<uint32_t> offsets(leaf_offsets_.size() * radix);
      for (size_t i = 0; i < leaf_offsets_.size(); ++i) {
        for (size_t row = 0; row < radix; ++row) offsets[i * radix + row] = leaf_offsets_[i] + row * span;
      }
      leaf_offsets_ = std::move(offsets);
    }
    span *= radix;
  }
  leaf_starts_ = leaf_order(leaf_offsets_, leaf_lanes, size > kLongestReadInOrder);
}

void CooleyTukey::forward(const Complex* in, Complex* out) const noexcept {
  leaf_(in, out, leaf_offsets_, leaf_starts_);
  if (!joins_.empty()) run_joins(out, joins_.size());
}

/// Runs the first `count` joins on one block. Long blocks go depth first, to stay in the cache.
void CooleyTukey::run_joins(Complex* data, size_t count) const noexcept {
  const Join& last = joins_[count - 1];
  const size_t length = last.radix * last.span;
  if (length > kCachedLength && count > 1) {
    for (size_t row = 0; row < last.radix; ++row) run_joins(data + row * last.span, count - 1);
  } else {
    for (size_t i = 0; i + 1 < count; ++i) {
      const Join& join = joins_[i];
      join.kernel(data, join.span, length / (join.radix * join.span), join.twiddles.data());
    }
  }
  last.kernel(data, last.span, 1, last.twiddles.data());
}

}  // namespace twiddle
