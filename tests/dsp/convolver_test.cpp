#include <gtest/gtest.h>

#include "dsp/matrix_convolver.h"
#include "dsp/stage_layout.h"
#include "support/signals.h"
#include "support/vector_targets.h"

namespace twiddle::test {
namespace {

using PlanarSound = std::vector<std::vector<float>>;

PlanarSound planar_noise(size_t channels, size_t frames) {
  PlanarSound sound(channels);
  for (size_t c = 0; c < channels; ++c) sound[c] = white_noise(frames, 100 + c);
  return sound;
}

/// The convolution sum at every `step`-th sample of one output.
std::vector<double> direct_convolution(const PlanarSound& sound, const FirMatrix& matrix, size_t output,
                                       size_t step) {
  std::vector<double> out;
  for (size_t n = 0; n < sound[0].size(); n += step) {
    double sum = 0;
    for (size_t input = 0; input < matrix.channels; ++input) {
      const std::vector<float>& taps = matrix.at(output, input);
      for (size_t m = 0; m < taps.size() && m <= n; ++m)
        sum += static_cast<double>(taps[m]) * sound[input][n - m];
    }
    out.push_back(sum);
  }
  return out;
}

PlanarSound convolved_in_random_calls(PlanarSound sound, const FirMatrix& matrix, size_t typical_frames) {
  std::mt19937 random(typical_frames);
  MatrixConvolver convolver(matrix, typical_frames);
  std::vector<std::span<float>> call(sound.size());
  for (size_t start = 0; start < sound[0].size(); start += call[0].size()) {
    const size_t frames = std::min<size_t>(sound[0].size() - start, random() % (2 * typical_frames + 200));
    for (size_t c = 0; c < sound.size(); ++c) call[c] = std::span(sound[c]).subspan(start, frames);
    convolver.process(call);
  }
  return sound;
}

void expect_direct_convolution(const FirMatrix& matrix, std::initializer_list<size_t> typical_call_frames) {
  size_t tap_count = 0;
  for (const std::vector<float>& path : matrix.paths) tap_count = std::max(tap_count, path.size());
  const PlanarSound sound = planar_noise(matrix.channels, 2 * tap_count + 3000);
  const size_t step = 1 + tap_count / 100;
  std::vector<std::vector<double>> wanted(matrix.channels);
  for (size_t c = 0; c < matrix.channels; ++c) wanted[c] = direct_convolution(sound, matrix, c, step);
  for (const size_t typical_frames : typical_call_frames) {
    const PlanarSound got = convolved_in_random_calls(sound, matrix, typical_frames);
    for (size_t c = 0; c < matrix.channels; ++c) {
      EXPECT_LT(decibels(relative_error(channel_of(got[c], 0, step), wanted[c])), -125)
          << tap_count << " taps, calls of about " << typical_frames << ", output " << c;
    }
  }
}

FirMatrix mono_matrix(std::vector<float> taps) {
  FirMatrix matrix(1);
  matrix.at(0, 0) = std::move(taps);
  return matrix;
}

std::vector<float> echoes_at(std::initializer_list<size_t> delays) {
  std::vector<float> taps(std::max(delays) + 1);
  for (const size_t delay : delays) taps[delay] = 0.5F;
  return taps;
}

TEST(Convolver, MatchesDirectConvolutionInRandomBlockSizes) {
  for (const size_t tap_count : {1, 2, 63, 64, 65, 700, 4096, 20001, 70000}) {
    expect_direct_convolution(mono_matrix(white_noise(tap_count, 2)), {1, 256, 16384});
  }
}

TEST(Convolver, MixesTrueStereoOnEveryVectorTarget) {
  FirMatrix matrix(2);
  for (size_t i = 0; i < 4; ++i) matrix.paths[i] = white_noise(2500 + i, i + 1);
  on_each_vector_target([&] { expect_direct_convolution(matrix, {64, 128, 256, 512, 1024, 2048, 4096}); });
}

TEST(Convolver, MixesPathsOfEveryKind) {
  std::mt19937 random(5);
  for (int round = 0; round < 6; ++round) {
    FirMatrix matrix(4);
    for (size_t output = 0; output < matrix.channels; ++output) {
      for (int path = 0; path <= round / 2; ++path) {
        const std::vector<std::vector<float>> kinds{{-0.7F},
                                                    white_noise(2 + random() % 100, random()),
                                                    white_noise(2 + random() % 6000, random()),
                                                    echoes_at({random() % 6000}),
                                                    echoes_at({0, random() % 6000, random() % 6000})};
        matrix.at(output, random() % matrix.channels) = kinds[random() % kinds.size()];
      }
    }
    expect_direct_convolution(matrix, {64, 480, 16384});
  }
}

TEST(Convolver, SwapsPassesAndSilencesChannelsExactly) {
  FirMatrix matrix(5);
  matrix.at(0, 1) = matrix.at(1, 0) = {1};
  matrix.at(2, 2) = {1, 0, 0};
  matrix.at(3, 2) = white_noise(300, 1);
  const PlanarSound sound = planar_noise(5, 2000);
  const PlanarSound got = convolved_in_random_calls(sound, matrix, 64);
  EXPECT_EQ(got[0], sound[1]);
  EXPECT_EQ(got[1], sound[0]);
  EXPECT_EQ(got[2], sound[2]);
  EXPECT_EQ(got[4], std::vector<float>(2000));
}

TEST(Convolver, IsSilentOnlyWithNoTapButZero) {
  FirMatrix matrix(2);
  matrix.at(0, 0) = {0, 0};
  EXPECT_TRUE(MatrixConvolver(matrix, 64).is_silent());
  for (const std::vector<float>& taps : {std::vector{1.0F}, echoes_at({900})}) {
    matrix.at(0, 1) = taps;
    EXPECT_FALSE(MatrixConvolver(matrix, 64).is_silent());
  }
}

TEST(Convolver, SpendsNoProductsOnTheGapsOfAnEcho) {
  const std::vector<float> taps = echoes_at({0, 20000, 40000});
  const FirPath path{0, 0, taps};
  size_t partition_count = 0;
  for (const StagePlan& stage : cheapest_stages({&path, 1}, 64)) partition_count += stage.partitions.size();
  EXPECT_EQ(partition_count, 3);
}

TEST(Convolver, AddsNoDelayEvenOneSampleAtATime) {
  const std::vector<float> taps = white_noise(5000, 4);
  MatrixConvolver convolver(mono_matrix(taps), 64);
  std::vector<float> response(taps.size());
  response[0] = 1;
  for (float& sample : response) convolver.process(std::array{std::span(&sample, 1)});
  EXPECT_LT(decibels(relative_error(response, taps)), -125);
}

}  // namespace
}  // namespace twiddle::test
