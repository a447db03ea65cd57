#include "engine/recording.h"

#include "engine/stream_feed.h"
#include "support/engine_rig.h"

namespace twiddle::test {
namespace {

/// Stereo, with `value` on the left and half of it on the right.
std::vector<float> level_for(double seconds, float value) {
  const size_t count = std::lround(48000 * seconds);
  return stereo(std::vector<float>(count, value), std::vector<float>(count, value / 2));
}

class RecordingTest : public EngineRig {
protected:
  void start() { engine_.start_recording(files_.path("take.wav")); }
  std::vector<float> on_disk() const { return read_sound(files_.path("take.wav")).samples; }

  /// A gap has to lie in its place and have its length, to the sample.
  void expect_take(const std::vector<float>& wanted, size_t gap_count, double gap_seconds) {
    const RecordingState ended = engine_.stop_recording();
    EXPECT_EQ(ended.problem, "");
    EXPECT_EQ(ended.gap_count, gap_count);
    EXPECT_NEAR(ended.gap_seconds, gap_seconds, 1e-5);
    EXPECT_NEAR(ended.seconds, wanted.size() / 96000.0, 1e-5);
    EXPECT_EQ(engine_.state().dropouts, gap_count);
    EXPECT_TRUE(on_disk() == wanted);
  }

  /// Half a second at 1/2, a gap, and half a second at 1/4.
  void expect_one_gap(double seconds) {
    expect_take(joined(joined(before_, level_for(seconds, 0)), after_), 1, seconds);
  }

  void record_before() {
    ASSERT_TRUE(listen());
    start();
    devices_->push_input(before_);
  }

  void lose_server() {
    devices_->kill_server();
    ASSERT_TRUE(told([](const EngineState& state) { return state.input.state == StreamState::kFailed; }));
  }

  const std::vector<float> before_ = level_for(0.5, 0.5F);
  const std::vector<float> after_ = level_for(0.5, 0.25F);
};

TEST_F(RecordingTest, HoldsJustWhatCameBetweenStartAndStop) {
  ASSERT_TRUE(listen());
  devices_->push_input(after_);
  start();
  devices_->push_input(before_);
  expect_take(before_, 0, 0);
}

TEST_F(RecordingTest, KeepsTimeWhileTheServerIsDown) {
  record_before();
  lose_server();
  devices_->pass_time(3);
  devices_->restart_server();
  ASSERT_TRUE(input_runs_on("mic"));
  devices_->push_input(after_);
  EXPECT_TRUE(
      told([](const EngineState& state) { return state.recording && state.recording->gap_count == 1; }));
  expect_one_gap(3);
}

TEST_F(RecordingTest, KeepsTimeIfItStopsWhileTheServerIsDown) {
  record_before();
  lose_server();
  devices_->pass_time(3);
  expect_take(joined(before_, level_for(3, 0)), 1, 3);
}

TEST_F(RecordingTest, KeepsTimeThroughAStall) {
  record_before();
  devices_->pass_time(0.4);
  devices_->push_input(after_);
  expect_one_gap(0.4);
}

TEST_F(RecordingTest, KeepsTimeThroughAShortLossThatTheDeviceReports) {
  record_before();
  devices_->pass_time(0.02);
  devices_->report_dropout("mic");
  devices_->push_input(after_);
  expect_one_gap(0.02);
}

TEST_F(RecordingTest, KeepsTimeThroughAChangeOfInput) {
  devices_->plug(FakeBackend::device(Direction::kInput, "desk"));
  record_before();
  engine_.set_route({.source = Source::kInput, .input_device = "desk"});
  ASSERT_TRUE(input_runs_on("desk"));
  devices_->pass_time(0.06);
  devices_->push_input(after_, "desk");
  expect_one_gap(0.06);
}

TEST_F(RecordingTest, SoundThatWasOnlyLateIsNoGap) {
  record_before();
  devices_->pass_time(0.5);
  devices_->push_late_input(after_);
  devices_->push_input(before_);
  expect_take(joined(joined(before_, after_), before_), 0, 0);
}

TEST_F(RecordingTest, APausedFileIsNoGap) {
  ASSERT_TRUE(play(steady_file(0.5F)));
  start();
  devices_->pull_output(4800);
  engine_.pause();
  devices_->pull_output(48000);
  devices_->pass_time(0.5);
  engine_.play();
  devices_->pull_output(4800);
  const RecordingState ended = engine_.stop_recording();
  EXPECT_EQ(ended.gap_count, 0U);
  EXPECT_NEAR(ended.seconds, engine_.state().transport.position_seconds, 0.01);
}

TEST_F(RecordingTest, KeepsTheChannelThatWasPickedAtItsStart) {
  engine_.set_analysis({.channel = 1});
  record_before();
  engine_.set_analysis({});
  devices_->push_input(before_);
  EXPECT_EQ(engine_.stop_recording().problem, "");
  EXPECT_TRUE(on_disk() == std::vector<float>(48000, 0.25F));
}

TEST_F(RecordingTest, EndsAndKeepsItsSoundWhenTheFormatChanges) {
  devices_->plug(FakeBackend::device(Direction::kInput, "headset", 1, 16000));
  record_before();
  engine_.set_route({.source = Source::kInput, .input_device = "headset"});
  ASSERT_TRUE(input_runs_on("headset"));
  devices_->push_input(std::vector<float>(1600), "headset");
  EXPECT_CONTAINS(engine_.stop_recording().problem, "rate");
  EXPECT_TRUE(on_disk() == before_);
}

TEST_F(RecordingTest, NeedsASourceAndAPlace) {
  EXPECT_CONTAINS(error_from([&] { start(); }), "no sound to record");
  ASSERT_TRUE(listen());
  EXPECT_CONTAINS(error_from([&] { engine_.start_recording(files_.path("none/take.wav")); }), "take.wav");
  EXPECT_FALSE(engine_.state().recording);
}

TEST(Recording, WhatAnOverrunDroppedBecomesSilence) {
  const Scratch files;
  const SoundLayout mono(48000, {"C"});
  StreamFeed feed(mono, nullptr, 0.02);  // Room for 1024 frames.
  Recording recording(files.path("take.wav"), mono, {});
  std::vector<float> room(300);
  double now = 0;
  for (const int calls : {5, 1}) {
    for (int call = 0; call < calls; ++call) feed.write(std::vector<float>(480, 0.5F), now += 0.01);
    for (Piece piece = feed.read(room); !piece.frames.empty(); piece = feed.read(room))
      recording.write(mono, piece);
  }
  recording.stop();
  std::vector<float> wanted(6 * 480, 0.5F);
  std::fill_n(wanted.begin() + 2 * 480, 3 * 480, 0.0F);
  EXPECT_TRUE(read_sound(files.path("take.wav")).samples == wanted);
  EXPECT_EQ(recording.state().gap_count, 1U);
}

TEST(Recording, NamesItsSpeakersInTheFile) {
  const Scratch files;
  const SoundLayout layout(48000, {"L", "R", "C", "LFE"});
  std::vector<float> frames(400);
  Recording(files.path("take.wav"), layout, {}).write(layout, {frames});
  SF_INFO info{};
  const SndfileHandle file(sf_open(files.path("take.wav").c_str(), SFM_READ, &info), &sf_close);
  std::array<int, 4> map{};
  sf_command(file.get(), SFC_GET_CHANNEL_MAP_INFO, map.data(), sizeof map);
  EXPECT_EQ(map[3], SF_CHANNEL_MAP_LFE);
}

TEST(GapFinder, AnHourOfDriftAndJitterIsNoGapAndAGapAfterItIsRightTo10Ms) {
  for (const double drift : {-1e-3, 1e-3}) {
    std::mt19937 random(1);
    std::uniform_real_distribution lateness(0.0, 0.03);
    GapFinder gaps({1000, 1});
    double due = 0;
    const auto run = [&](int calls) {
      for (int call = 0; call < calls; ++call) {
        due += 0.02 * (1 + drift);
        gaps.push(std::array<float, 20>{}, {.end_seconds = due + lateness(random)});
        gaps.take();
      }
    };
    run(50 * 3600);
    EXPECT_EQ(gaps.gap_count(), 0U);
    due += 1;
    run(100);
    EXPECT_EQ(gaps.gap_count(), 1U);
    EXPECT_NEAR(gaps.gap_seconds(), 1, 0.01);
  }
}

TEST(Recorder, TheFileIsReadableBeforeItIsFinished) {
  const Scratch files;
  const std::vector<float> tone = sine(440, -6, 0.7);
  Recorder recorder(files.path("take.wav"), {48000, {"C"}});
  recorder.push(tone);
  const std::vector<float> on_disk = read_sound(files.path("take.wav")).samples;
  ASSERT_EQ(on_disk.size(), tone.size());
  EXPECT_LT(decibels(relative_error(on_disk, tone)), -135);
}

}  // namespace
}  // namespace twiddle::test
