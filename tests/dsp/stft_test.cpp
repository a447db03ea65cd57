#include "dsp/stft.h"

#include <gtest/gtest.h>

#include "dsp/sliding_frames.h"
#include "dsp/window.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

/// Through frames, `edit` and back, in random pieces, with the delay taken off.
template <class Edit>
std::vector<float> resynthesised(const std::vector<float>& sound, Stft stft, size_t hop, const Edit& edit) {
  Resynthesis resynthesis(stft, hop);
  SlidingFrames frames({1, stft.window_length(), hop, resynthesis.delay_frames()});
  std::vector<Complex> bins(stft.bin_count());
  std::vector<float> result;
  std::mt19937 random(hop);
  const std::vector<float> flushed = joined(sound, std::vector<float>(stft.window_length()));
  for (std::span<const float> rest = flushed; !rest.empty();) {
    const size_t count = std::min<size_t>(random() % 700, rest.size());
    frames.push(rest.first(count), [&] {
      stft.forward(frames.channel(0), bins);
      edit(bins);
      result = joined(std::move(result), resynthesis.add(bins));
    });
    rest = rest.subspan(count);
  }
  result.erase(result.begin(), result.begin() + resynthesis.delay_frames());
  return result;
}

TEST(Stft, ItsBinsAreThoseOfAPlainDft) {
  for (const auto& [length, size] : {std::pair<size_t, size_t>{64, 64}, {100, 256}, {77, 77}, {150, 211}}) {
    Stft stft(make_window(WindowShape::kHann, length), size);
    std::vector<Complex> bins(stft.bin_count());
    const std::vector<float> frame = white_noise(length + 9, 1);
    const std::vector<float> other_window = white_noise(length, 2);
    for (const bool uses_other : {true, false}) {
      std::vector<float> windowed(length);
      for (size_t n = 0; n < length; ++n)
        windowed[n] = frame[n] * (uses_other ? other_window[n] : 0.5 - 0.5 * std::cos(kTurn * n / length));
      std::vector<std::complex<double>> wanted;
      for (size_t k = 0; k <= size / 2; ++k) wanted.push_back(response_at(windowed, k, size));
      uses_other ? stft.forward_under(other_window, frame, bins) : stft.forward(frame, bins);
      EXPECT_LT(decibels(relative_error(bins, wanted)), -120) << length << " in " << size;
    }
  }
}

TEST(Stft, ResynthesisGivesBackEverySampleWithAnyWindow) {
  const std::vector<float> sound = white_noise(3000, 3);
  for (const auto& shape : kWindowShapes) {
    for (const auto& [length, size, hop] :
         {std::array<size_t, 3>{256, 256, 64}, {200, 512, 37}, {99, 99, 25}}) {
      const std::vector<float> result =
          resynthesised(sound, Stft(make_window(shape.value, length), size), hop, [](auto&) {});
      ASSERT_GE(result.size(), sound.size());
      EXPECT_LT(decibels(relative_error(result, sound)), -120) << shape.key << " of " << length;
    }
  }
  const Stft blocks(make_window(WindowShape::kRectangular, 128), 128);
  EXPECT_LT(decibels(relative_error(resynthesised(sound, blocks, 128, [](auto&) {}), sound)), -120);
}

TEST(Stft, ClearingBinsRemovesTheirToneAndKeepsTheOther) {
  const std::vector<float> low = sine(1000, -12, 0.2);
  const std::vector<float> result = resynthesised(
      mixed(sine(9000, -12, 0.2), low), Stft(make_window(WindowShape::kHann, 512), 512), 128,
      [](std::vector<Complex>& bins) { std::fill(bins.begin() + 53, bins.end(), 0); });  // 5 kHz.
  EXPECT_LT(decibels(relative_error(std::span(result).subspan(1000), std::span(low).subspan(1000, 7000))),
            -90);
}

TEST(Stft, RefusesWhatItCouldNotUndo) {
  EXPECT_THROW(Stft(make_window(WindowShape::kHann, 65), 64), std::invalid_argument);
  const Stft stft(make_window(WindowShape::kHann, 64), 64);
  for (const size_t hop : {0, 64, 65}) EXPECT_THROW(Resynthesis(stft, hop), std::invalid_argument) << hop;
}

}  // namespace
}  // namespace twiddle::test
