#include <gtest/gtest.h>

#include <mutex>

#include "engine/capture.h"
#include "engine/clock_bridge.h"
#include "engine/demo_supply.h"
#include "engine/file_player.h"
#include "engine/live_eq.h"
#include "engine/probe_run.h"
#include "fft/real_fft.h"
#include "realtime/watch.h"
#include "support/fake_backend.h"
#include "support/process.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

/// Calls an output's callback as PortAudio would, with `between` on the unwatched side of each call.
Offences drive_output(
    AudioCallback& callback, int calls, const std::function<void(int)>& between = [](int) {}) {
  std::mt19937 random(1);
  std::vector<float> buffer(2 * 3000);
  Offences all;
  for (int call = 0; call < calls; ++call) {
    between(call);
    const size_t frames = call % 50 == 0 ? 3000 : random() % 300;
    const Offences offences = watch([&] { callback.process({}, std::span(buffer).first(2 * frames)); });
    all.allocations += offences.allocations;
    all.locks += offences.locks;
  }
  return all;
}

class CarelessSupply final : public FrameSupply {
public:
  explicit CarelessSupply(bool locks) : locks_(locks) {}

  SoundLayout layout() const override { return {}; }
  bool supply(std::span<float> frames) noexcept override {
    if (locks_) {
      const std::lock_guard lock(mutex_);
    } else {
      kept_ = std::vector(frames.begin(), frames.end());
    }
    return true;
  }

private:
  bool locks_;
  std::mutex mutex_;
  std::vector<float> kept_;
};

Playback::Parts parts_with(std::shared_ptr<FrameSupply> supply, LiveEq& eq,
                           std::shared_ptr<OutputControls> controls) {
  const SoundLayout layout;
  return {.controls = std::move(controls),
          .supply = std::move(supply),
          .chain = std::make_shared<Chain>(layout, std::vector{eq.attach(layout, 128)}),
          .after_chain = std::make_shared<StreamFeed>(layout, nullptr)};
}

TEST(RealTime, TheWatchCatchesACallbackThatAllocatesOrLocks) {
  LiveEq eq;
  Playback allocating(
      parts_with(std::make_shared<CarelessSupply>(false), eq, std::make_shared<OutputControls>()));
  EXPECT_GT(drive_output(allocating, 10).allocations, 0U);
  Playback locking(
      parts_with(std::make_shared<CarelessSupply>(true), eq, std::make_shared<OutputControls>()));
  EXPECT_GT(drive_output(locking, 10).locks, 0U);
}

TEST(RealTime, CaptureIsCleanAndCountsAnOverrunOnce) {
  const FakeBackend clock;
  const auto feed = std::make_shared<StreamFeed>(SoundLayout(), std::make_shared<Wakeup>(), 0.1);
  Capture capture(clock, feed, std::make_shared<Tap>(StreamFormat(), 0.1));
  const std::vector<float> frames(256);
  EXPECT_EQ(watch([&] {
              for (int call = 0; call < 200; ++call) capture.process(frames, {});
            }).total(),
            0U);
  EXPECT_EQ(feed->overruns(), 1U);
}

TEST(RealTime, PlaybackIsCleanThroughEditsSeeksAndLoops) {
  const Scratch files;
  const auto transport = std::make_shared<Transport>(
      std::vector<std::filesystem::path>{files.sound("noise.wav", {white_noise(40000, 1), 44100, 2}),
                                         files.sound("mono.wav", {white_noise(4000, 2)})});
  const auto controls = std::make_shared<OutputControls>();
  transport->looping = true;
  LiveEq eq;
  Playback playback(
      parts_with(std::make_shared<FilePlayer>(SoundLayout(), transport, controls,
                                              std::make_shared<FileFeeds>(std::make_shared<Wakeup>())),
                 eq, controls));
  const Offences offences = drive_output(playback, 1500, [&](int call) {
    if (call % 60 == 0) {
      eq.set({.preset = {.steps = {Band{.frequency_hz = 60.0 + call, .gain_db = 6, .q = 4}}},
              .phase = call % 180 == 0 ? Phase::kLinear : Phase::kMinimum,
              .bypassed = call % 240 == 0});
    }
    if (call % 170 == 0) transport->seek(0.2);
    if (call % 5 == 0) pause_seconds(0.002);
    transport->playing = call % 400 < 350;
    controls->volume = call % 100 < 50 ? 1 : 0.5F;
  });
  EXPECT_EQ(offences.allocations, 0U);
  EXPECT_EQ(offences.locks, 0U);
}

TEST(RealTime, BypassIsCleanWhileItFollowsTheSound) {
  LiveEq eq;
  eq.set({.preset = {.steps = {Band{.frequency_hz = 200, .gain_db = -12, .q = 2}}}, .bypassed = true});
  const std::shared_ptr<Stage> equalizer = eq.attach({48000, {"C"}}, 128);
  size_t offences = 0;
  EXPECT_TRUE(eventually([&] {
    std::vector<float> block = sine(200, -6, 0.1);
    offences += watch([&] { equalizer->process(block); }).total();
    return std::abs(tone_level_db(block, 200) + 18) < 0.1;
  }));
  EXPECT_EQ(offences, 0U);
}

TEST(RealTime, LiveSoundAndTheGeneratorAreCleanThroughStalls) {
  for (const double input_rate_hz : {16000, 44100, 48000, 96000}) {
    const auto tap = std::make_shared<Tap>(StreamFormat{input_rate_hz, 2});
    const auto controls = std::make_shared<OutputControls>();
    controls->generator.is_on = true;
    controls->generator.amplitude = 0.1F;
    LiveEq eq;
    Playback playback(
        parts_with(std::make_shared<ClockBridge>(tap, ClockBridge::Options{}, controls), eq, controls));
    const std::vector<float> block = white_noise(2 * static_cast<size_t>(input_rate_hz / 200), 1);
    EXPECT_EQ(drive_output(playback, 3000,
                           [&](int call) {
                             if (call % 1000 < 950) tap->write(block);
                             controls->generator.waveform = static_cast<Waveform>(call / 600);
                           })
                  .total(),
              0U)
        << input_rate_hz;
  }
}

TEST(RealTime, TheDemoIsCleanWhileItWakesItsThread) {
  LiveEq eq;
  Playback playback(parts_with(std::make_shared<DemoSupply>(48000), eq, std::make_shared<OutputControls>()));
  EXPECT_EQ(drive_output(playback, 1000).total(), 0U);
}

TEST(RealTime, AProbeIsCleanToItsEndAndThroughAStop) {
  const FakeBackend clock;
  const StreamInfo input{.device_id = "mic"};
  const StreamInfo output{.device_id = "speakers"};
  const StreamStatus running{.state = StreamStatus::State::kRunning};
  const std::vector<float> heard = white_noise(2 * 480, 1);
  std::vector<float> played(heard.size());
  for (const bool is_stopped : {false, true}) {
    const auto run = std::make_shared<ProbeRun>(
        Probe{.make_signal = [](double rate_hz) { return sine(200, -6, 1, rate_hz); },
              .through = EqSettings{}},
        Route{}, std::make_shared<Wakeup>());
    const auto listener = run->connect_input(
        input, std::make_shared<Capture>(clock, std::make_shared<StreamFeed>(input.format, nullptr)));
    const auto player = run->connect_output(output, {{FakeBackend::device(Direction::kOutput, "speakers")}});
    size_t offences = 0;
    float peak = 0;
    for (int call = 0; call < 400; ++call) {
      if (is_stopped && call == 100) run->stop();
      offences += watch([&] {
                    player->process({}, played);
                    listener->process(heard, {});
                    player->note_dropout();
                    listener->note_dropout();
                  }).total();
      peak = std::max(peak, std::ranges::max(played));
      run->watch(running, running, nullptr, 0);
    }
    EXPECT_EQ(offences, 0U);
    EXPECT_NEAR(decibels(peak), -6, 0.01);
    EXPECT_EQ(run->state().stage, is_stopped ? ProbeState::Stage::kIdle : ProbeState::Stage::kDone);
    EXPECT_FALSE(run->needs_devices());
  }
}

TEST(RealTime, RunningAPlanAllocatesNothing) {
  for (const size_t size : {1024, 44100, 10007, 10006, 105}) {
    RealFft fft(size);
    std::vector<float> signal(size);
    std::vector<Complex> spectrum(fft.bin_count());
    EXPECT_EQ(watch([&] {
                fft.forward(signal, spectrum);
                fft.inverse(spectrum, signal);
              }).total(),
              0U)
        << size;
  }
}

}  // namespace
}  // namespace twiddle::test
