#include "dsp/matrix_convolver.h"

#include <algorithm>
#include <numeric>

#include "dsp/stage_layout.h"
#include "fft/vector_math.h"

namespace twiddle {
namespace {

std::span<const float> without_trailing_zeros(std::span<const float> taps) {
  while (!taps.empty() && taps.back() == 0) taps = taps.first(taps.size() - 1);
  return taps;
}

/// Paths that share an input or an output share its transforms, and so their blocks.
std::vector<std::vector<FirPath>> linked_groups(const std::vector<FirPath>& paths, size_t channels) {
  std::vector<size_t> labels(2 * channels);  // Of the outputs, then of the inputs.
  std::iota(labels.begin(), labels.end(), 0);
  for (const FirPath& path : paths) {
    const size_t from = labels[channels + path.input];
    const size_t to = labels[path.output];
    std::ranges::replace(labels, from, to);
  }
  std::vector<std::vector<FirPath>> groups(labels.size());
  for (const FirPath& path : paths) groups[labels[path.output]].push_back(path);
  std::erase_if(groups, [](const std::vector<FirPath>& group) { return group.empty(); });
  return groups;
}

}  // namespace

MatrixConvolver::MatrixConvolver(const FirMatrix& taps, size_t typical_call_frames)
    : own_gains_(taps.channels) {
  std::vector<FirPath> filters;
  for (size_t output = 0; output < taps.channels; ++output) {
    for (size_t input = 0; input < taps.channels; ++input) {
      const std::span<const float> path = without_trailing_zeros(taps.at(output, input));
      if (path.size() > 1) filters.push_back({output, input, path});
      if (path.size() == 1 && input == output) own_gains_[output] = path[0];
      if (path.size() == 1 && input != output) cross_gains_.push_back({output, input, path[0]});
    }
  }

  const size_t first_block = cheapest_first_block(filters, typical_call_frames);
  longest_piece_frames_ = first_block;
  if (!cross_gains_.empty()) dry_.resize(taps.channels * longest_piece_frames_);
  size_t turn = 0;  // Stages take turns with their long transforms, so that no callback gets them all.
  for (const std::vector<FirPath>& group : linked_groups(filters, taps.channels)) {
    for (const StagePlan& stage : cheapest_stages(group, first_block)) {
      const size_t head_start = stage.is_late ? ++turn * first_block % stage.block_frames : 0;
      stages_.emplace_back(stage, head_start);
    }
  }
}

bool MatrixConvolver::is_silent() const noexcept {
  return stages_.empty() && cross_gains_.empty() &&
         std::ranges::all_of(own_gains_, [](float gain) { return gain == 0; });
}

void MatrixConvolver::process(std::span<const std::span<float>> channels) noexcept {
  const size_t frames = channels.empty() ? 0 : channels[0].size();
  for (PlanarPiece piece{channels}; piece.start < frames; piece.start += piece.frames) {
    piece.frames = std::min(frames - piece.start, longest_piece_frames_);
    for (const OverlapAdd& stage : stages_)
      piece.frames = std::min(piece.frames, stage.frames_left_in_block());
    for (OverlapAdd& stage : stages_) stage.take_input(piece);
    apply_gains(piece);
    for (OverlapAdd& stage : stages_) stage.add_output(piece);
  }
}

void MatrixConvolver::apply_gains(const PlanarPiece& piece) noexcept {
  const auto dry = [&](size_t channel) {
    return std::span(dry_).subspan(channel * longest_piece_frames_, piece.frames);
  };
  for (size_t channel = 0; channel < own_gains_.size(); ++channel) {
    const std::span<float> samples = piece[channel];
    if (!dry_.empty()) std::ranges::copy(samples, dry(channel).begin());
    if (own_gains_[channel] == 0) {
      std::ranges::fill(samples, 0.0F);
    } else if (own_gains_[channel] != 1) {
      scale_samples(samples, own_gains_[channel]);
    }
  }
  for (const CrossGain& path : cross_gains_)
    add_scaled_samples(dry(path.input), path.gain, piece[path.output]);
}

}  // namespace twiddle
