#include <fcntl.h>
#include <gtest/gtest.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>

#include "end_to_end/simulated_room.h"

namespace twiddle::test {
namespace {

using GainAt = std::function<double(double hz)>;

/// The largest distance from 30 Hz to `top_hz`. A row with no level is infinitely far.
double worst_error_db(const Outcome& outcome, const GainAt& wanted_db, double top_hz = 18000) {
  const std::vector<double> hz = outcome.column("frequency_hz");
  const std::vector<double> level_db = outcome.column("level_db");
  double worst_db = hz.size() > 400 ? 0 : INFINITY;
  for (size_t row = 0; row < hz.size(); ++row) {
    if (hz[row] < 30 || hz[row] > top_hz) continue;
    const double error_db = std::abs(level_db[row] - wanted_db(hz[row]));
    worst_db = std::max<double>(worst_db, std::isnan(error_db) ? INFINITY : error_db);
  }
  return worst_db;
}

GainAt flat_at(double level_db) {
  return [level_db](double) { return level_db; };
}

class LiveMeasure : public testing::TestWithParam<bool> {
protected:
  static constexpr double kWireToleranceDb = 0.1;

  void TearDown() override { twiddle({"system", "off"}); }

  Outcome twiddle(Words arguments) const {
    arguments.insert(arguments.begin(), program());
    return run(arguments, rig_.environment);
  }

  /// A server without real-time priority loses sound on a busy machine. A take that owns up to that is made
  /// again, as its user would.
  Outcome measure(Words arguments) const {
    arguments.insert(arguments.begin(), "measure");
    Outcome outcome = twiddle(arguments);
    for (int again = 0; again < 2 && outcome.err.find("dropout") != std::string::npos; ++again)
      outcome = twiddle(arguments);
    return outcome;
  }

  static float peak_heard_by(const Process& recorder, size_t last_frames = SIZE_MAX) {
    const std::vector<float> samples = SoundRig::samples_of(recorder);
    float peak = 0;
    for (const float sample : std::span(samples).last(std::min(last_frames, samples.size())))
      peak = std::max(peak, std::abs(sample));
    return peak;
  }

  /// Until the sweep itself has sounded for a moment.
  static bool await_sweep(const Process& recorder) {
    return eventually([&] {
      return std::ranges::count_if(SoundRig::samples_of(recorder),
                                   [](float sample) { return std::abs(sample) > 0.01; }) > 24000;
    });
  }

  static void expect_stop(Process& measuring, const Process& recorder) {
    EXPECT_EQ(measuring.wait(2), 1);
    EXPECT_EQ(measuring.out(), "");
    EXPECT_CONTAINS(measuring.err(), "stopped before the end");
    EXPECT_TRUE(eventually([&] { return peak_heard_by(recorder, 4800) == 0; }, 1));
    EXPECT_NEAR(decibels(peak_heard_by(recorder)), -20, 0.1);
    std::vector<float> heard = SoundRig::samples_of(recorder);
    while (!heard.empty() && heard.back() == 0) heard.pop_back();
    ASSERT_GT(heard.size(), 48U);
    for (const float sample : std::span(heard).last(48)) ASSERT_LT(decibels(sample), -60) << "it was cut off";
  }

  SoundRig rig_{GetParam() ? &set_up_pipewire : &set_up_pulseaudio};
};

TEST_P(LiveMeasure, ItPassesTheComputersEqualizerByUnlessThatIsMeasured) {
  const Outcome off = measure({"--system"});
  EXPECT_EQ(off.exit_code, 1);
  EXPECT_CONTAINS(off.err, "twiddle system on");

  ASSERT_EQ(twiddle({"system", "on", "--preset", rig_.files.text("quiet.txt", "Preamp: -12 dB\n")}).exit_code,
            0);
  const Outcome past =
      measure({"--input", "speakers.monitor", "--preset", rig_.files.text("up.txt", "Preamp: 5 dB\n")});
  EXPECT_LT(worst_error_db(past, flat_at(5)), kWireToleranceDb) << past.err;
  EXPECT_CONTAINS(past.err, "on speaker 1 (L) of");
  const Outcome through =
      measure({"--input", "speakers.monitor", "--system", "--speaker", "2", "--channel", "2"});
  EXPECT_LT(worst_error_db(through, flat_at(-12)), kWireToleranceDb) << through.err;

  const Outcome elsewhere = measure({"--system", "--output", "room"});
  EXPECT_EQ(elsewhere.exit_code, 1);
  EXPECT_CONTAINS(elsewhere.err, "plays on another output");
}

TEST_P(LiveMeasure, TheBassOfARoomReadsAsItsImpulseResponseHasIt) {
  const SimulatedRoom room(rig_, {});
  const std::vector<float> right = SimulatedRoom::Acoustics().right;
  const Outcome outcome = measure({"--speaker", "2"});
  EXPECT_LT(worst_error_db(
                outcome, [&](double hz) { return decibels(std::abs(response_at(right, hz))); }, 300),
            0.3)
      << outcome.err;
}

TEST_P(LiveMeasure, OnlyTheChosenSpeakerOfSixPlays) {
  rig_.pactl({"load-module", "module-null-sink", "sink_name=cinema", "format=float32le", "rate=48000",
              "channels=6", "channel_map=front-left,front-right,rear-left,rear-right,front-center,lfe"});
  const auto recorder = rig_.start(
      {"parec", "-d", "cinema.monitor", "--format=float32le", "--rate=48000", "--channels=6",
       "--channel-map=front-left,front-right,front-center,lfe,rear-left,rear-right", "--latency-msec=100"});
  const auto measuring = rig_.start_twiddle({"measure", "--output", "cinema", "--speaker", "3"});
  std::vector<float> frames;
  const auto peak_on = [&](size_t channel) { return std::ranges::max(channel_of(frames, channel, 6)); };
  ASSERT_TRUE(eventually([&] {
    const std::string bytes = recorder->out();
    frames.assign(bytes.size() / sizeof(float) + 6, 0);
    std::memcpy(frames.data(), bytes.data(), bytes.size() / sizeof(float) * sizeof(float));
    return peak_on(2) > 0.09;
  })) << measuring->err();
  for (const size_t silent : {0, 1, 3, 4, 5}) EXPECT_EQ(peak_on(silent), 0) << silent;
}

TEST_P(LiveMeasure, CtrlCStopsItAtOnceWithNoCurve) {
  const auto recorder = rig_.record();
  const auto measuring = rig_.start_twiddle({"measure"});
  ASSERT_TRUE(await_sweep(*recorder)) << measuring->err();
  measuring->signal(SIGINT);
  expect_stop(*measuring, *recorder);
}

TEST_P(LiveMeasure, EscapeStopsItAndTheTerminalIsAsItWas) {
  const int keyboard = ::posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
  std::array<char, 64> terminal{};
  ASSERT_TRUE(::unlockpt(keyboard) == 0 && ::ptsname_r(keyboard, terminal.data(), terminal.size()) == 0);
  const auto recorder = rig_.record();
  const auto measuring =
      rig_.start({"sh", "-c", R"(exec setsid --ctty "$0" measure <"$1")", program(), terminal.data()});
  ASSERT_TRUE(await_sweep(*recorder)) << measuring->err();
  ASSERT_EQ(::write(keyboard, "x\033", 2), 2);
  expect_stop(*measuring, *recorder);
  termios settings{};
  ::tcgetattr(keyboard, &settings);
  EXPECT_EQ(settings.c_lflag & (ICANON | ECHO), static_cast<tcflag_t>(ICANON | ECHO));
  ::close(keyboard);
}

TEST_P(LiveMeasure, ASweepOnUnpluggedHeadphonesNeverReachesTheSpeakers) {
  const std::string module =
      rig_.pactl({"load-module", "module-null-sink", "sink_name=phones", "channels=2"});
  rig_.pactl({"set-default-sink", "phones"});
  ASSERT_TRUE(eventually([&] { return rig_.pactl({"get-default-sink"}) == "phones\n"; }));
  const auto speakers = rig_.record();
  auto phones = rig_.record("phones");
  const auto measuring = rig_.start_twiddle({"measure"});
  ASSERT_TRUE(await_sweep(*phones)) << measuring->err();
  phones.reset();
  rig_.pactl({"unload-module", std::to_string(std::stoi(module))});
  EXPECT_EQ(measuring->wait(5), 1);
  EXPECT_CONTAINS(measuring->err(), "stopped while measuring");
  EXPECT_EQ(peak_heard_by(*speakers), 0);
}

TEST_P(LiveMeasure, AFrozenServerEndsItWithAnError) {
  const auto recorder = rig_.record();
  const auto measuring = rig_.start_twiddle({"measure"});
  ASSERT_TRUE(await_sweep(*recorder)) << measuring->err();
  rig_.signal_server(SIGSTOP);
  EXPECT_EQ(measuring->wait(8), 1);
  rig_.signal_server(SIGCONT);
  EXPECT_EQ(measuring->out(), "");
  EXPECT_CONTAINS(measuring->err(), "stopped while measuring");
}

TEST_P(LiveMeasure, WhatWouldClipOrIsNotThereIsRefusedInSilence) {
  const auto recorder = rig_.record();
  const std::string loud = rig_.files.text("loud.txt", "Preamp: 9 dB\n");
  const std::vector<std::pair<Words, std::string>> refusals{
      {{"--level", "-6", "--preset", loud}, "would clip"},
      {{"--speaker", "3"}, "no speaker 3"},
      {{"--channel", "3"}, "no channel 3"},
      {{"--output", "kitchen"}, "no output is named"}};
  for (const auto& [arguments, reason] : refusals) {
    const Outcome outcome = measure(arguments);
    EXPECT_EQ(outcome.exit_code, 1);
    EXPECT_CONTAINS(outcome.err, reason);
  }
  EXPECT_EQ(measure({"--level", "1"}).exit_code, 2);
  EXPECT_EQ(measure({"take.wav", "--speaker", "1"}).exit_code, 2);
  EXPECT_EQ(peak_heard_by(*recorder), 0);
}

INSTANTIATE_TEST_SUITE_P(Servers, LiveMeasure, testing::Bool(),
                         [](const testing::TestParamInfo<bool>& server) {
                           return server.param ? "PipeWire" : "PulseAudio";
                         });

}  // namespace
}  // namespace twiddle::test
