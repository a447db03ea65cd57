#include <deque>

#include "formats/presets/preset_reader.h"
#include "support/engine_rig.h"

namespace twiddle::test {
namespace {

using ProbeStage = ProbeState::Stage;

Probe probe_of(std::vector<float> signal) {
  return {.make_signal = [signal = std::move(signal)](double) { return signal; },
          .lead_seconds = 0.1,
          .tail_seconds = 0.2};
}

size_t first_sound(std::span<const float> samples) {
  return std::ranges::find_if(samples, [](float sample) { return std::abs(sample) > 1e-4; }) -
         samples.begin();
}

/// A wire from each speaker to the channel of its number, with the delay of Bluetooth.
class Probing : public EngineRig {
protected:
  bool start(const Probe& probe) {
    engine_.start_probe(probe);
    EXPECT_EQ(stage(), ProbeStage::kOpening);
    return streams_run();
  }

  bool streams_run() { return input_runs_on("mic") && output_runs_on("speakers"); }
  ProbeStage stage() const { return engine_.state().probe.stage; }

  void run_for(double seconds) {
    for (long step = 0; step < std::lround(100 * seconds); ++step) {
      const std::vector<float> out = devices_->pull_output(480);
      played_.insert(played_.end(), out.begin(), out.end());
      wire_.insert(wire_.end(), out.begin(), out.end());
      const std::vector<float> in(wire_.begin(), wire_.begin() + static_cast<long>(out.size()));
      wire_.erase(wire_.begin(), wire_.begin() + static_cast<long>(out.size()));
      devices_->push_input(in);
    }
  }

  /// In steps so short that few frames reach the streams that open after it.
  ProbeRecording run_to_end() {
    for (int step = 0; step < 500 && stage() <= ProbeStage::kPlaying; ++step) run_for(0.01);
    EXPECT_TRUE(told([](const EngineState& state) { return state.probe.stage >= ProbeStage::kDone; }));
    const ProbeState state = engine_.state().probe;
    EXPECT_EQ(state.problem, "");
    return state.recording ? *state.recording : ProbeRecording{};
  }

  std::string failure() {
    EXPECT_TRUE(told([](const EngineState& state) { return state.probe.stage == ProbeStage::kFailed; }));
    return engine_.state().probe.problem;
  }

  void start_playing() {
    ASSERT_TRUE(start(probe_of(sine(200, -6, 3))));
    run_for(1);
    ASSERT_TRUE(told([](const EngineState& state) { return state.probe.stage == ProbeStage::kPlaying; }));
    ASSERT_GT(peak_of(played_), 0.5);
  }

  void replace(const Device& device) {
    devices_->unplug(device.id);
    devices_->plug(device);
    ASSERT_TRUE(told([&](const EngineState& state) {
      return state.devices && std::ranges::any_of(*state.devices, [&](const Device& other) {
               return other.id == device.id && other.channels == device.channels &&
                      other.rate_hz == device.rate_hz;
             });
    }));
  }

  std::vector<float> noise_ = white_noise(9600, 1);
  std::deque<float> wire_ = std::deque<float>(2 * 24000);
  std::vector<float> played_;
};

TEST_F(Probing, TheSignalComesBackWholeWhateverElseIsSet) {
  const Route route{.source = Source::kInput, .monitors = true};
  const EqSettings quiet{.preset = parse_preset("Preamp: -12 dB\n", "p.txt", {}).preset};
  engine_.set_route(route);
  engine_.set_volume_db(-30);
  for (const size_t side : {0, 1}) {
    ASSERT_TRUE(streams_run());
    Probe probe = probe_of(noise_);
    probe.speaker = probe.input_channel = side;
    ASSERT_TRUE(start(probe));
    played_.clear();
    for (int frame = 0; frame < 100; ++frame) {
      engine_.set_route(route);
      engine_.set_equalizer(quiet);
      engine_.set_generator({.is_on = frame % 10 < 5});
      run_for(0.01);
    }
    EXPECT_EQ(peak_of(channel_of(played_, 1 - side, 2)), 0);
    const ProbeRecording recording = run_to_end();
    const size_t start = first_sound(recording.samples);
    EXPECT_GE(start, 4800 + 24000U);
    ASSERT_GE(recording.samples.size(), start + noise_.size() + 9600);
    std::vector<float> wanted(recording.samples.size());
    std::ranges::copy(noise_, wanted.begin() + static_cast<long>(start));
    EXPECT_TRUE(recording.samples == wanted);
    EXPECT_EQ(recording.dropouts, 0U);
    EXPECT_EQ(recording.input_id + recording.output_id, "micspeakers");
    wire_.assign(wire_.size(), 0);
  }
  engine_.stop_probe();
  EXPECT_EQ(stage(), ProbeStage::kIdle);
}

TEST_F(Probing, ItsOwnEqualizerHoldsFromTheFirstSampleAndItsDelayIsAllowedFor) {
  Probe probe = probe_of(noise_);
  probe.through = {.preset = parse_preset("Preamp: 6 dB\nDelay: 700 ms\n", "p.txt", {}).preset,
                   .headroom = false};
  ASSERT_TRUE(start(probe));
  const std::vector<float> heard = run_to_end().samples;
  const size_t start = first_sound(heard);
  ASSERT_GE(heard.size(), start + noise_.size() + 9600);
  for (float& sample : noise_) sample *= std::pow(10.0F, 0.3F);
  EXPECT_LT(decibels(relative_error(std::span(heard).subspan(start), noise_)), -100);
  EXPECT_TRUE(eventually([&] { return !devices_->is_open("mic") && !devices_->is_open("speakers"); }));
  EXPECT_EQ(stage(), ProbeStage::kDone);
}

TEST_F(Probing, OneSpeakerOfSixPlaysAndTheInputKeepsItsRate) {
  Device surround = FakeBackend::device(Direction::kOutput, "speakers", 6, 96000);
  surround.speakers = {"L", "R", "RL", "RR", "C", "LFE"};
  replace(surround);
  replace(FakeBackend::device(Direction::kInput, "mic", 1, 44100));
  ASSERT_TRUE(
      start({.make_signal = [](double rate_hz) { return sine(100, -6, 0.2, rate_hz); }, .speaker = 3}));
  for (int step = 0; step < 300; ++step) {
    played_ = joined(std::move(played_), devices_->pull_output(960));
    devices_->push_input(std::vector<float>(441, static_cast<float>(step) / 1024));
  }
  const ProbeRecording recording = run_to_end();
  EXPECT_EQ(engine_.state().probe.speaker_name, "LFE");
  for (size_t c = 0; c < 6; ++c) EXPECT_NEAR(peak_of(channel_of(played_, c, 6)), c == 3 ? 0.501 : 0, 1e-3);
  EXPECT_EQ(recording.rate_hz, 44100);
  EXPECT_NEAR(recording.samples.size(), (0.3 + 0.2 + 0.5 + 1) * 44100, 2 * 441);
  for (size_t n = 441; n < recording.samples.size(); n += 441)
    ASSERT_EQ(recording.samples[n] - recording.samples[n - 1], 1.0F / 1024) << n;
}

TEST_F(Probing, AStopFadesAtOnceAndGivesTheDevicesBack) {
  engine_.stop_probe();
  ASSERT_TRUE(listen());
  start_playing();
  engine_.stop_probe();
  EXPECT_EQ(stage(), ProbeStage::kIdle);
  run_for(0.03);
  const std::vector<float> left = channel_of(played_, 0, 2);
  EXPECT_EQ(peak_of(std::span(left).last(480)), 0);
  EXPECT_LT(loudest_click_db(std::span(left).last(9600)), -80);
  run_for(0.05);
  EXPECT_TRUE(eventually([&] { return !devices_->is_open("speakers") && devices_->is_open("mic"); }));
}

TEST_F(Probing, ANewOneWaitsForTheFadeOfTheLast) {
  start_playing();
  engine_.start_probe(probe_of(noise_));
  EXPECT_EQ(stage(), ProbeStage::kOpening);
  const size_t open_count = devices_->open_count();
  run_for(0.05);
  EXPECT_LT(loudest_click_db(std::span<const float>(channel_of(played_, 0, 2)).last(9600)), -80);
  ASSERT_TRUE(eventually([&] { return devices_->open_count() == open_count + 2; }) && streams_run());
  wire_.assign(wire_.size(), 0);
  const std::vector<float> heard = run_to_end().samples;
  ASSERT_GE(heard.size(), first_sound(heard) + noise_.size());
  EXPECT_EQ(relative_error(std::span(heard).subspan(first_sound(heard)), noise_), 0);
}

TEST_F(Probing, DropoutsOfBothStreamsCountAndTheAnalysisGoesOn) {
  ASSERT_TRUE(listen());
  start_playing();
  EXPECT_NEAR(engine_.state().probe.share_done, 0.6 / 3.8, 0.01);
  devices_->report_dropout("mic");
  devices_->report_dropout("speakers");
  run_for(1);
  EXPECT_TRUE(told([](const EngineState& state) { return state.analysis.levels.seconds > 1.5; }));
  EXPECT_EQ(run_to_end().dropouts, 2U);
}

TEST_F(Probing, ItNeverMovesToAnotherOutput) {
  devices_->plug(FakeBackend::device(Direction::kOutput, "phones"));
  start_playing();
  const size_t open_count = devices_->open_count();
  devices_->make_default(Direction::kOutput, "phones");
  ASSERT_TRUE(told([](const EngineState& state) { return state.devices->back().is_default; }));
  run_for(0.1);
  EXPECT_EQ(stage(), ProbeStage::kPlaying);
  devices_->unplug("speakers");
  EXPECT_CONTAINS(failure(), "the output \"speakers\" stopped");
  EXPECT_EQ(devices_->open_count(), open_count);
}

TEST_F(Probing, AServerThatDiesFailsIt) {
  start_playing();
  devices_->kill_server();
  EXPECT_CONTAINS(failure(), "stopped while measuring");
}

TEST_F(Probing, AStallFailsIt) {
  start_playing();
  devices_->pass_time(1);
  EXPECT_CONTAINS(failure(), "stopped while measuring");
}

TEST_F(Probing, AnOutputThatTakesNoSoundFailsIt) {
  start_playing();
  devices_->push_input(std::vector<float>(2 * 48000 * 7));
  EXPECT_CONTAINS(failure(), "does not keep up");
}

TEST_F(Probing, AnotherRouteFailsItAndSilencesIt) {
  start_playing();
  engine_.set_route({.input_device = "mic"});
  EXPECT_CONTAINS(failure(), "Measure again");
  run_for(0.03);
  EXPECT_EQ(peak_of(std::span(played_).last(960)), 0);
}

TEST_F(Probing, WhatCannotBeDoneIsRefusedWithTheWayOut) {
  const auto refusal = [&](const std::function<void(Probe&)>& change) {
    Probe probe = probe_of(sine(1000, -6, 0.1));
    change(probe);
    engine_.start_probe(probe);
    return failure();
  };
  EXPECT_CONTAINS(refusal([](Probe& probe) { probe.speaker = 2; }), "no speaker 3. Choose from 1 to 2");
  EXPECT_CONTAINS(refusal([](Probe& probe) { probe.input_channel = 5; }), "\"mic\" has no channel 6");
  EXPECT_CONTAINS(refusal([](Probe& probe) { probe.takes_system_path = true; }), "equalizer is off");
  EXPECT_CONTAINS(refusal([](Probe& probe) {
                    probe.through = {.preset = parse_preset("Preamp: 8.5 dB\n", "p.txt", {}).preset,
                                     .headroom = false};
                  }),
                  "2.5 dB over full scale. Lower its level by 3 dB");
  engine_.set_route({.input_device = "yeti"});
  EXPECT_CONTAINS(refusal([](Probe&) {}), "no input is named");
}

}  // namespace
}  // namespace twiddle::test
