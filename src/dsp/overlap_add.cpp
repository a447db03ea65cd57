#include "dsp/overlap_add.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "fft/vector_math.h"

namespace twiddle {
namespace {

/// With fewer terms, writing sums ahead and reading them back costs more than it saves.
constexpr size_t kLeastTermsToSumAhead = 6;

/// A late stage sums its older terms in slices of this many bins.
constexpr size_t kSliceBins = 128;

/// Where the entry of a channel is. It is added if there is none.
template <class Entry>
size_t place_of(size_t channel, std::vector<Entry>& entries) {
  const size_t place = std::ranges::find(entries, channel, &Entry::channel) - entries.begin();
  if (place == entries.size()) entries.emplace_back().channel = channel;
  return place;
}

}  // namespace

OverlapAdd::OverlapAdd(const StagePlan& plan, size_t head_start_frames)
    : block_frames_(plan.block_frames),
      is_late_(plan.is_late),
      stride_(2 * (block_frames_ + kComplexPerCacheLine)),
      fft_(block_frames_),
      factors_(plan.partitions.size()),
      whole_sum_(fft_.spectrum_floats()),
      filled_(head_start_frames) {
  std::vector<Partition> partitions = plan.partitions;
  std::ranges::stable_sort(partitions, std::greater(), &Partition::age);
  AlignedVector<float> padded(block_frames_);
  for (const Partition& partition : partitions) {
    const size_t input = place_of(partition.input, inputs_);
    inputs_[input].slot_count = std::max(inputs_[input].slot_count, partition.age + 1);
    Output& output = outputs_[place_of(partition.output, outputs_)];
    if (output.terms.empty()) {
      output.filter_spectra.resize(stride_ *
                                   std::ranges::count(partitions, output.channel, &FirPath::output));
    }
    std::fill(std::ranges::copy(partition.taps, padded.begin()).out, padded.end(), 0.0F);
    fft_.forward(padded, std::span(output.filter_spectra).subspan(output.terms.size() * stride_));
    output.terms.push_back({input, partition.age});
    for (size_t age = 0; age < std::min(partition.age, kSumsAtOnce); ++age) ++output.older_than[age];
  }
  for (Input& input : inputs_) {
    input.block.resize(block_frames_);
    input.spectra.resize(input.slot_count * stride_);
  }
  for (Output& output : outputs_) {
    if (output.older_than[0] >= kLeastTermsToSumAhead) output.cycle_blocks = kSumsAtOnce;
    output.place_in_cycle = output.channel % output.cycle_blocks;  // Channels take turns.
    if (output.older_than[0] > 0) output.older_sums.resize(output.cycle_blocks * stride_);
    output.convolved.resize(2 * block_frames_);
    output.previous_convolved.resize(2 * block_frames_);
  }
}

void OverlapAdd::take_input(const PlanarPiece& piece) noexcept {
  for (Input& input : inputs_) {
    const auto end = std::ranges::copy(piece[input.channel], input.block.begin() + filled_).out;
    // Samples left from the last block would not change the result, but would add to its rounding noise.
    if (filled_ == 0 && !is_late_) std::fill(end, input.block.end(), 0.0F);
  }
  filled_ += piece.frames;
}

void OverlapAdd::add_output(const PlanarPiece& piece) noexcept {
  if (is_late_) {
    add_late(piece);
  } else {
    add_now(piece);
  }
  if (filled_ == block_frames_) start_next_block();
}

void OverlapAdd::add_now(const PlanarPiece& piece) noexcept {
  const size_t start = filled_ - piece.frames;
  transform_inputs();
  for (Output& output : outputs_) {
    convolve(output);
    const std::span<float> samples = piece[output.channel];
    add_samples(samples, std::span(output.convolved).subspan(start), samples);
  }
}

void OverlapAdd::add_late(const PlanarPiece& piece) noexcept {
  if (filled_ == block_frames_) transform_inputs();
  for (Output& output : outputs_) {
    const std::span<float> samples = piece[output.channel];
    add_samples(samples, std::span(output.previous_convolved).subspan(filled_ - piece.frames), samples);
    if (filled_ == block_frames_) {
      convolve(output);
      continue;
    }
    // Aims to be done by three quarters of the block, to keep clear of the transforms at its end.
    sum_older_terms(output, std::min(block_frames_, filled_ * 4 / 3 / kSliceBins * kSliceBins));
  }
}

void OverlapAdd::transform_inputs() noexcept {
  for (Input& input : inputs_) {
    fft_.forward(input.block, std::span(input.spectra).subspan(input.newest_slot * stride_));
  }
}

/// What the terms from `first` to `end` multiply, for this block and for those after it.
std::span<const SpectrumTerm> OverlapAdd::factors(const Output& output, size_t first, size_t end,
                                                  size_t sum_count) noexcept {
  for (size_t i = first; i < end; ++i) {
    const auto [place, age] = output.terms[i];
    const Input& input = inputs_[place];
    const auto spectrum_at = [&](size_t blocks_ago) {
      const size_t slot = input.newest_slot + blocks_ago;
      return &input.spectra[(slot < input.slot_count ? slot : slot - input.slot_count) * stride_];
    };
    SpectrumTerm& factor = factors_[i - first];
    factor.filter = &output.filter_spectra[i * stride_];
    factor.signals[0] = spectrum_at(age);
    for (size_t k = 1; k < sum_count; ++k) factor.signals[k] = k < age ? spectrum_at(age - k) : nullptr;
  }
  return std::span(factors_).first(end - first);
}

void OverlapAdd::sum_older_terms(Output& output, size_t end_bin) noexcept {
  const BinRange bins{std::exchange(output.summed_bins, end_bin), end_bin};
  const size_t first = output.terms_summed_ahead();
  const size_t end = output.older_than[0];
  if (bins.first == bins.end || first == end) return;
  float* sum = &output.older_sums[output.place_in_cycle * stride_];
  if (output.sums_ahead()) {
    fft_.sum_products_at_once(factors(output, first, end, kSumsAtOnce), bins, sum, stride_);
  } else {
    fft_.sum_products(factors(output, first, end, 1), bins, first > 0 ? sum : nullptr, sum);
  }
}

void OverlapAdd::convolve(Output& output) noexcept {
  // A block that comes in one piece needs its older sum only once, and so does not store it.
  const bool is_one_walk = filled_ == block_frames_ && output.summed_bins == 0 && !output.sums_ahead();
  if (!is_one_walk) sum_older_terms(output, block_frames_);
  const size_t first = is_one_walk ? output.terms_summed_ahead() : output.older_than[0];
  const float* start = first > 0 ? &output.older_sums[output.place_in_cycle * stride_] : nullptr;
  fft_.sum_products(factors(output, first, output.terms.size(), 1), {0, block_frames_}, start,
                    whole_sum_.data());
  fft_.inverse(whole_sum_, std::span(output.previous_convolved).subspan(block_frames_), output.convolved);
}

void OverlapAdd::start_next_block() noexcept {
  filled_ = 0;
  for (Input& input : inputs_) {
    input.newest_slot = (input.newest_slot == 0 ? input.slot_count : input.newest_slot) - 1;
  }
  for (Output& output : outputs_) {
    std::swap(output.convolved, output.previous_convolved);
    output.summed_bins = 0;
    if (++output.place_in_cycle == output.cycle_blocks) output.place_in_cycle = 0;
  }
}

}  // namespace twiddle
