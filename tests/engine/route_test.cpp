#include "support/engine_rig.h"

namespace twiddle::test {
namespace {

using SetRoute = EngineRig;

TEST_F(SetRoute, AFileThatCannotBeReadChangesNothing) {
  ASSERT_TRUE(play(steady_file(0.5F)));
  devices_->pull_output(4800);
  const Route before = engine_.route();
  EXPECT_CONTAINS(
      error_from([&] { engine_.set_route({.source = Source::kFile, .file = files_.path("none.wav")}); }),
      "none.wav");
  EXPECT_EQ(engine_.route(), before);
  EXPECT_EQ(devices_->pull_output(4800), std::vector<float>(9600, 0.5F));
  EXPECT_NEAR(engine_.state().transport.position_seconds, 0.2, 1e-9);
  EXPECT_EQ(devices_->open_count(), 1U);
}

TEST_F(SetRoute, TheComputersSoundIsAnalysedWithNoDeviceOpen) {
  engine_.set_route({.source = Source::kSystem});
  const SoundLayout surround(44100, default_speakers(6));
  engine_.push_system_sound(surround, std::vector(6 * 22050, 0.5F), std::vector(6 * 22050, 0.25F));
  EXPECT_TRUE(told([&](const EngineState& state) {
    return state.analysis.format == surround && state.analysis.after_eq;
  }));
  EXPECT_EQ(devices_->open_count(), 0U);
}

TEST_F(SetRoute, TheSpectrumAfterTheEqualizerEndsWithTheSound) {
  engine_.set_route({.source = Source::kSystem});
  const std::vector faint(48000, 1e-6F);
  engine_.push_system_sound({48000, default_speakers(2)}, faint, faint);
  EXPECT_TRUE(
      told([](const EngineState& state) { return state.analysis.spectrum && !state.analysis.after_eq; }));
}

using Devices = EngineRig;

TEST_F(Devices, TheListFollowsPluggingWithNoStream) {
  ASSERT_TRUE(told([](const EngineState& state) { return state.devices && state.devices->size() == 2; }));
  devices_->plug(FakeBackend::device(Direction::kInput, "desk"));
  EXPECT_TRUE(told([](const EngineState& state) { return state.devices->size() == 3; }));
  devices_->kill_server();
  EXPECT_TRUE(told([](const EngineState& state) { return !state.server_problem.empty(); }));
}

TEST_F(Devices, ANamedInputIsWaitedForAndNeverSwappedForAnother) {
  devices_->plug(FakeBackend::device(Direction::kInput, "desk"));
  engine_.set_route({.source = Source::kInput, .input_device = "es"});
  ASSERT_TRUE(input_runs_on("desk"));
  devices_->plug(FakeBackend::device(Direction::kInput, "test"));
  devices_->unplug("desk");
  ASSERT_TRUE(told([](const EngineState& state) { return state.input.state == StreamState::kNoDevice; }));
  EXPECT_CONTAINS(engine_.state().input.problem, "\"desk\" is gone");
  devices_->plug(FakeBackend::device(Direction::kInput, "desk"));
  EXPECT_TRUE(input_runs_on("desk"));
  EXPECT_EQ(engine_.state().dropouts, 1U);
}

TEST_F(Devices, TheDefaultIsFollowedInItsOwnFormat) {
  ASSERT_TRUE(listen());
  devices_->plug(FakeBackend::device(Direction::kInput, "headset", 1, 16000));
  devices_->make_default(Direction::kInput, "headset");
  ASSERT_TRUE(input_runs_on("headset"));
  EXPECT_TRUE(
      told([](const EngineState& state) { return state.analysis.format == SoundLayout(16000, {"C"}); }));
}

TEST_F(Devices, TheOutputIsNamedWithItsSocketAndTheNameFollowsTheDefault) {
  ASSERT_TRUE(play(steady_file(0.5F)));
  EXPECT_EQ(engine_.state().output_name, "speakers");
  Device dock = FakeBackend::device(Direction::kOutput, "dock");
  dock.port_name = "Headphones";
  devices_->plug(dock);
  devices_->make_default(Direction::kOutput, "dock");
  ASSERT_TRUE(output_runs_on("dock"));
  EXPECT_EQ(engine_.state().output_name, "dock: Headphones");
}

TEST_F(Devices, AStallIsToldAndALongOneReopens) {
  ASSERT_TRUE(listen());
  devices_->pass_time(1);
  ASSERT_TRUE(told([](const EngineState& state) { return state.input.state == StreamState::kStalled; }));
  EXPECT_EQ(devices_->open_count(), 1U);
  devices_->pass_time(2);
  EXPECT_TRUE(input_runs_on("mic"));
  EXPECT_EQ(devices_->open_count(), 2U);
}

TEST_F(Devices, TheGeneratorOpensTheOutputAndClosesItAfterItsFade) {
  engine_.set_generator({.is_on = true, .frequency_hz = 200, .level_db = -12});
  ASSERT_TRUE(output_runs_on("speakers"));
  std::vector<float> heard = devices_->pull_output(24000);
  EXPECT_NEAR(tone_level_db(channel_of(std::span(heard).last(19200), 0, 2), 200), -12, 0.01);
  engine_.set_generator({});
  heard = joined(heard, devices_->pull_output(9600));
  EXPECT_LT(loudest_click_db(channel_of(heard, 0, 2)), -80);
  EXPECT_TRUE(told([](const EngineState& state) { return state.output.state == StreamState::kOff; }));
}

TEST_F(Devices, AFileTellsItsEnd) {
  ASSERT_TRUE(play(files_.sound("short.wav", {std::vector<float>(1000, 0.5F)})));
  EXPECT_EQ(std::ranges::count(devices_->pull_output(2000), 0.0F), 2 * 1000);
  EXPECT_TRUE(told([](const EngineState& state) { return state.transport.ended; }));
}

using Layout = EngineRig;

TEST_F(Layout, TheLiveLoudnessWeighsEachChannelAsTheDeviceNamesIt) {
  Device desk = FakeBackend::device(Direction::kInput, "desk", 4);
  desk.speakers = {"L", "R", "LFE", "C"};  // By its count alone, the third would be a surround speaker.
  devices_->plug(desk);
  engine_.set_route({.source = Source::kInput, .input_device = "desk"});
  ASSERT_TRUE(input_runs_on("desk"));
  std::vector<float> frames;
  for (const float sample : sine(997, -20, 1)) frames.insert(frames.end(), {0, 0, sample, sample});
  devices_->push_input(frames, "desk");
  ASSERT_TRUE(told([](const EngineState& state) { return state.analysis.levels.seconds > 0.7; }));
  EXPECT_EQ(engine_.state().analysis.format.speakers, desk.speakers);
  EXPECT_NEAR(engine_.state().analysis.levels.momentary_lufs.value_or(0), -23.01, 0.05);  // ITU-R BS.1770.
}

}  // namespace
}  // namespace twiddle::test
