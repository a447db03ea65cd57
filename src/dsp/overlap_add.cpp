#include "dsp/overlap_add.h"

#include <algorithm>
#include <functional>

namespace twiddle {
namespace {

/// Products are summed this many at a time, which saves most trips of the sum through memory.
constexpr size_t kTermsPerBatch = 4;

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
      stride_(block_frames_ + kComplexPerCacheLine),
      fft_(2 * block_frames_),
      factors_(plan.partitions.size()),
      whole_sum_(fft_.bin_count()),
      filled_(head_start_frames) {
  std::vector<Partition> partitions = plan.partitions;
  std::ranges::stable_sort(partitions, std::greater(), &Partition::age);
  AlignedVector<float> padded(fft_.size());
  for (const Partition& partition : partitions) {
    const size_t input = place_of(partition.input, inputs_);
    inputs_[input].slot_count = std::max(inputs_[input].slot_count, partition.age + 1);
    Output& output = outputs_[place_of(partition.output, outputs_)];
    if (output.terms.empty()) {
      output.filter_spectra.resize(stride_ *
                                   std::ranges::count(partitions, output.channel, &FirPath::output));
    }
    std::fill(std::ranges::copy(partition.taps, padded.begin()).out, padded.begin() + block_frames_, 0.0F);
    fft_.forward(padded, std::span(output.filter_spectra).subspan(output.terms.size() * stride_));
    output.terms.push_back({input, partition.age});
    if (partition.age > 0) ++output.older_count;
  }
  for (Input& input : inputs_) {
    input.block.resize(fft_.size());
    input.spectra.resize(input.slot_count * stride_);
  }
  for (Output& output : outputs_) {
    output.older_sum.resize(fft_.bin_count());
    output.convolved.resize(fft_.size());
    output.previous_convolved.resize(fft_.size());
  }
}

void OverlapAdd::take_input(const PlanarPiece& piece) noexcept {
  for (Input& input : inputs_) {
    const auto end = std::ranges::copy(piece[input.channel], input.block.begin() + filled_).out;
    // Samples left from the last block would not change the result, but would add to its rounding noise.
    if (filled_ == 0 && !is_late_) std::fill(end, input.block.begin() + block_frames_, 0.0F);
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
    if (filled_ < block_frames_) sum_older_terms(output, output.older_count);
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
    const size_t due = std::min(output.older_count, output.older_count * filled_ * 4 / (3 * block_frames_));
    if (due >= output.summed_count + kTermsPerBatch || due == output.older_count)
      sum_older_terms(output, due);
  }
}

void OverlapAdd::transform_inputs() noexcept {
  for (Input& input : inputs_) {
    fft_.forward(input.block, std::span(input.spectra).subspan(input.newest_slot * stride_));
  }
}

/// The products of the terms before `end`. Those that are summed already are not worked out again.
void OverlapAdd::sum_terms(const Output& output, size_t end, std::span<Complex> sum) noexcept {
  size_t count = 0;
  for (size_t i = output.summed_count; i < end; ++i) {
    const Input& input = inputs_[output.terms[i].input];
    size_t slot = input.newest_slot + output.terms[i].age;
    if (slot >= input.slot_count) slot -= input.slot_count;
    factors_[count++] = {&input.spectra[slot * stride_], &output.filter_spectra[i * stride_]};
  }
  sum_spectrum_products(std::span(factors_).first(count),
                        output.summed_count > 0 ? output.older_sum.data() : nullptr, sum);
}

void OverlapAdd::sum_older_terms(Output& output, size_t end) noexcept {
  if (end == output.summed_count) return;
  sum_terms(output, end, output.older_sum);
  output.summed_count = end;
}

void OverlapAdd::convolve(Output& output) noexcept {
  sum_terms(output, output.terms.size(), whole_sum_);
  fft_.inverse(whole_sum_, output.convolved);
  add_samples(std::span(output.previous_convolved).subspan(block_frames_), output.convolved,
              output.convolved);
}

void OverlapAdd::start_next_block() noexcept {
  filled_ = 0;
  for (Input& input : inputs_) {
    input.newest_slot = (input.newest_slot == 0 ? input.slot_count : input.newest_slot) - 1;
  }
  for (Output& output : outputs_) {
    std::swap(output.convolved, output.previous_convolved);
    output.summed_count = 0;
  }
}

}  // namespace twiddle
