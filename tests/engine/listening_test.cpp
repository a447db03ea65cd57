#include <gtest/gtest.h>

#include "engine/file_player.h"
#include "support/process.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

/// A player of mono files at 48 kHz, with the test as its audio thread.
class Listened : public testing::Test {
protected:
  void start(std::vector<std::filesystem::path> queue, const Listening& listening, double seconds = 0) {
    player_.reset();
    heard_.clear();
    transport_ = std::make_shared<Transport>(std::move(queue));
    transport_->set_listening(listening);
    transport_->seek(seconds);
    player_.emplace(SoundLayout(48000, default_speakers(1)), transport_, controls_);
  }

  /// Frame by frame, and waits for the decoder, so that a busy machine leaves no gaps.
  void hear(size_t count) {
    heard_.reserve(heard_.size() + count);
    for (float sample = 0; count > 0; --count) {
      const auto has_come = [&] { return player_->supply({&sample, 1}); };
      ASSERT_TRUE(has_come() || eventually(has_come));
      heard_.push_back(sample);
    }
  }

  std::span<const float> last(size_t count) const { return std::span(heard_).last(count); }

  Scratch files_;
  std::shared_ptr<OutputControls> controls_ = std::make_shared<OutputControls>();
  std::shared_ptr<Transport> transport_;
  std::optional<FilePlayer> player_;
  std::vector<float> heard_;
};

TEST_F(Listened, ALapIsAsLongAsItsSpanAndThePositionFollows) {
  const std::vector<float> noise = white_noise(6 * 48000, 1);
  const std::string file = files_.sound("noise.wav", {noise});
  for (const TimeSpan span : {TimeSpan{0.1, 0.15}, TimeSpan{0.5, 5.5}}) {
    start({file}, {.selection = Selection{span}, .loops = true});
    const size_t first = std::lround(span.start_seconds * 48000);
    const size_t length = std::lround(span.seconds() * 48000);
    hear(first + 1000);
    for (int lap = 0; lap < 2; ++lap) {
      hear(length);
      EXPECT_TRUE(std::ranges::equal(last(1000), std::span(noise).subspan(first, 1000)));
      EXPECT_NEAR(transport_->position_seconds, (first + 1000) / 48000.0, 1e-6);
    }
  }
}

TEST_F(Listened, TheSeamDoesNotClickAtEitherEndOfAFileOrWhenResampled) {
  for (const Sound& sound : {Sound{sine(213, -6, 0.3)}, Sound{sine(213, -6, 0.3, 44100), 44100}}) {
    for (const TimeSpan span : {TimeSpan{0, 0.05}, TimeSpan{0.25, 9}}) {
      start({files_.sound("tone.wav", sound)}, {0, Selection{span}, SoundPart::kAlone, true},
            span.start_seconds);
      hear(24000 + 1200);
      EXPECT_LT(loudest_click_db(heard_), -80);
      EXPECT_NEAR(tone_level_db(last(800), 213), -6, 0.3);
      EXPECT_NEAR(transport_->position_seconds, span.start_seconds + 0.025, 1e-4);
    }
  }
}

TEST_F(Listened, WhatIsLeftOutOfALoopDoesNotReturnAtItsSeam) {
  start({files_.sound("tone.wav", {sine(1000, 0, 1)})},
        {0, Selection{{0.4, 0.5}, 900, 1100}, SoundPart::kLeftOut, true}, 0.4);
  hear(24000);
  EXPECT_LT(decibels(std::ranges::max(heard_)), -70);
}

TEST_F(Listened, AChangeIsHeardWithNoClickNoDipAndNoLostPlace) {
  const std::vector<float> low = sine(100, -12, 30);
  const std::vector<float> both = mixed(sine(290, -12, 30), low);
  start({files_.sound("two.wav", {both})}, {});
  const auto comes_to = [&](const std::vector<float>& wanted) {
    return eventually(
        [&] {
          hear(480);
          return decibels(relative_error(last(480), std::span(wanted).subspan(heard_.size() - 480, 480))) <
                 -70;
        },
        5);
  };
  hear(9600);
  transport_->set_listening({0, Selection{{0, 30}, 250, 350}, SoundPart::kLeftOut});
  EXPECT_TRUE(comes_to(low));
  transport_->set_listening({1, Selection{{0, 30}, 250, 350}, SoundPart::kLeftOut});
  EXPECT_TRUE(comes_to(both));
  EXPECT_LT(loudest_click_db(heard_), -90);
  for (size_t n = 0; n < heard_.size(); ++n)
    ASSERT_LE(std::abs(heard_[n] - low[n]), std::abs(both[n] - low[n]) + 1e-3) << n;
}

TEST_F(Listened, AfterAPauseOnlyTheLatestListeningIsHeard) {
  start({files_.sound("tone.wav", {sine(200, -6, 5)})}, {});
  hear(4800);
  transport_->playing = false;
  std::vector<float> fade(4800);
  player_->supply(fade);
  for (const double end_seconds : {1, 2, 3, 4}) {
    transport_->set_listening(
        {0, Selection{{0, end_seconds}}, end_seconds < 4 ? SoundPart::kAlone : SoundPart::kLeftOut});
    player_->supply(fade);
    pause_seconds(0.01);
  }
  const double paused_seconds = transport_->position_seconds;
  transport_->play();
  hear(4800);
  EXPECT_EQ(std::ranges::max(last(4800)), 0);
  EXPECT_NEAR(transport_->position_seconds, paused_seconds + 0.1, 1e-6);
}

TEST_F(Listened, ItActsOnItsOwnTrackAndALoopPastTheFileIsNone) {
  const std::string file = files_.sound("steady.wav", {std::vector<float>(4800, 0.5F)});
  start({file, file, file}, {1, Selection{{1, 2}}, SoundPart::kAlone, true});
  hear(3 * 4800);
  EXPECT_EQ(std::ranges::find(heard_, 0.0F) - heard_.begin(), 4800);
  EXPECT_EQ(std::ranges::count(heard_, 0.0F), 4800);
  EXPECT_EQ(heard_.back(), 0.5F);
}

}  // namespace
}  // namespace twiddle::test
