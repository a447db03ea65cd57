#include "measure/made_takes.h"

namespace twiddle::test {
namespace {

class TakeFaults : public testing::Test {
protected:
  static std::string doubts(const std::vector<float>& tape, const TakeOptions& options = {}) {
    return doubts_of(take_of_sweep(tape, kTakeRateHz, options));
  }

  /// Holds what passes `threshold` down by that ratio.
  static std::vector<float> compressed(std::vector<float> sound, double threshold, double ratio) {
    double envelope = 0;
    for (float& sample : sound) {
      envelope = std::max<double>(std::abs(sample), envelope * (1 - 5 / kTakeRateHz));
      if (envelope > threshold) sample *= static_cast<float>(std::pow(envelope / threshold, 1 / ratio - 1));
    }
    return sound;
  }

  MadeRoom room{2};
  std::vector<float> played = sweep_signal(kTakeRateHz);
  std::vector<float> heard = room(played);
};

TEST_F(TakeFaults, ClippingIsNamedWhereverItHappened) {
  std::vector<float> tape = on_tape(heard);
  for (float& sample : tape) sample = std::clamp(6 * sample, -1.0F, 1.0F);
  EXPECT_CONTAINS(doubts(tape), "recording is clipped");
  for (float& sample : played) sample = std::clamp(sample, -0.19F, 0.19F);
  EXPECT_CONTAINS(doubts(on_tape(room(played))), "clipped or badly distorted");
}

TEST_F(TakeFaults, AFloatRecordingBeyondFullScaleIsNotClipped) {
  for (float& sample : heard) sample *= 20;
  EXPECT_EQ(doubts(on_tape(heard)), "");
}

TEST_F(TakeFaults, AMillisecondLostAnywhereIsADropout) {
  for (const double hz : {50, 2000, 6800}) {
    std::vector<float> cut = heard;
    const auto at = cut.begin() + frame_where_sweep_passes(hz);
    cut.erase(at, at + take_frames(0.001));
    const Take take = take_of_sweep(on_tape(cut), kTakeRateHz);
    EXPECT_CONTAINS(doubts_of(take), "dropout") << hz;
    EXPECT_TRUE(take.may_have_dropout) << hz;
    EXPECT_FALSE(take.drift_ppm);
  }
}

TEST_F(TakeFaults, SilencePutInIsADropout) {
  for (const double seconds : {0.002, 0.1, 1.0}) {
    std::vector<float> longer = heard;
    longer.insert(longer.begin() + frame_where_sweep_passes(900), take_frames(seconds), 0);
    EXPECT_CONTAINS(doubts(on_tape(longer)), "dropout") << seconds;
  }
}

TEST_F(TakeFaults, SilenceInPlaceOfSoundIsADropout) {
  std::vector<float> tape = on_tape(heard);
  std::fill_n(tape.begin() + frame_where_sweep_passes(100), take_frames(0.002), 0);
  EXPECT_CONTAINS(doubts(tape), "dropout");
  std::fill_n(played.begin() + frame_where_sweep_passes(1500), take_frames(0.01), 0);
  EXPECT_CONTAINS(doubts(on_tape(room(played))), "dropout");
}

TEST_F(TakeFaults, ADropoutOutsideTheSweepDoesNoHarm) {
  EXPECT_EQ(doubts(on_tape(heard), {.known_dropouts = 1}), "");
}

TEST_F(TakeFaults, CompressionIsNamedEvenOnOneResonance) {
  EXPECT_CONTAINS(doubts(compressed(on_tape(heard), 0.03, 2)), "compresses");
  EXPECT_CONTAINS(doubts(compressed(MadeFilter::peak(150, 12, 2)(on_tape(played)), 0.6, 10)), "compresses");
}

TEST_F(TakeFaults, AGateThatSwallowsTheMarksIsNamed) {
  std::fill_n(played.begin(), take_frames(0.96), 0);
  std::fill(played.end() - take_frames(0.5), played.end(), 0);
  EXPECT_CONTAINS(doubts(on_tape(played)), "noise gate");
}

TEST_F(TakeFaults, WhatWasCutOffStaysEmpty) {
  const size_t at = frame_where_sweep_passes(1000);
  const Take ended = take_of_sweep(std::span(heard).first(at), kTakeRateHz);
  EXPECT_CONTAINS(doubts_of(ended), "end of the sweep is cut off");
  EXPECT_FALSE(ended.may_have_dropout);
  EXPECT_FALSE(row_near(ended, 1000).level_db);
  const Take late = take_of_sweep(std::span(heard).subspan(frame_where_sweep_passes(100)), kTakeRateHz);
  EXPECT_CONTAINS(doubts_of(late), "start of the sweep is cut off");
  EXPECT_FALSE(row_near(late, 100).level_db);
  std::fill(played.begin() + at, played.end(), 0);
  EXPECT_NE(doubts(on_tape(room(played))).find("cut off"), std::string::npos);
}

TEST_F(TakeFaults, NoiseAndKnocksAreNamed) {
  EXPECT_CONTAINS(doubts(on_tape(heard, 0.15F)), "too quiet for the noise");
  const std::vector<float> knock = white_noise(take_frames(0.1), 3, 0.3F);
  const size_t at = frame_where_sweep_passes(1000);
  for (size_t n = 0; n < knock.size(); ++n) heard[at + n] += knock[n];
  EXPECT_CONTAINS(doubts(on_tape(heard)), "disturbed the sweep");
}

TEST_F(TakeFaults, ScatteredScrapsOfASweepAreNoTake) {
  for (size_t n = 0; n < played.size(); ++n) {
    if (n / take_frames(0.4) % 2 == 0) played[n] = 0;
  }
  EXPECT_THROW(take_of_sweep(on_tape(played, 0.01F), kTakeRateHz), UselessTake);
}

TEST_F(TakeFaults, OtherSoundsHoldNoSweep) {
  std::vector<float> click(take_frames(10));
  click[70000] = 1;
  std::ranges::reverse(played);
  for (const std::vector<float>& sound :
       {white_noise(take_frames(10), 1), sine(440, -12, 10, kTakeRateHz), click, played,
        std::vector<float>(1000), std::vector<float>(3, 0.5F), std::vector<float>()})
    EXPECT_CONTAINS(error_from([&] { take_of_sweep(sound, kTakeRateHz); }), "sweep was found")
        << sound.size();
}

}  // namespace
}  // namespace twiddle::test
