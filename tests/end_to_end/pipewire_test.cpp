#include <gtest/gtest.h>

#include <csignal>

#include "end_to_end/system_fixture.h"

namespace twiddle::test {
namespace {

class OnPipeWire : public SystemFixture {
protected:
  OnPipeWire() : SystemFixture(&set_up_pipewire) {}

  std::unique_ptr<Process> play() const { return rig_.play_tone(200, -6, "@DEFAULT_SINK@"); }

  void expect_tone(double level_db, const std::string& sink = "speakers", double seconds = 8) const {
    EXPECT_NEAR(rig_.await_tone(200, level_db, seconds, sink), level_db, kToleranceDb) << sink;
  }

  /// All that the speakers play of one short tone.
  std::vector<float> hear_chime() const {
    const std::vector<float> chime = sine(1000, -6, 0.2);
    const auto recorder = rig_.record();
    rig_.start({"paplay", rig_.files.sound("chime.wav", {stereo(chime, chime), 48000, 2})})->wait();
    pause_seconds(0.7);
    return SoundRig::samples_of(*recorder);
  }
};

TEST_F(OnPipeWire, AProgramIsEqualizedFromItsFirstSampleToItsLast) {
  const std::string late = rig_.files.text("late.txt", "Preamp: -12 dB\nDelay: 300 ms\n");
  ASSERT_EQ(system({"on", "--preset", late}).exit_code, 0);
  const std::vector<float> heard = hear_chime();
  double energy = 0;
  for (const float sample : heard) energy += sample * sample;
  EXPECT_NEAR(decibels(std::ranges::max(heard)), -18, kToleranceDb);
  EXPECT_NEAR(2 * energy / std::pow(10, -1.8), 9600, 24) << "samples";
}

TEST_F(OnPipeWire, NeitherThePickerNorALinkMakesItFeedItself) {
  const auto tone = play();
  ASSERT_EQ(system({"on", "--preset", quiet_}).exit_code, 0);
  expect_tone(-18);
  rig_.pactl({"set-default-sink", "twiddle_equalizer"});
  expect_tone(-18);
  EXPECT_TRUE(eventually([&] { return rig_.pactl({"get-default-sink"}) == "speakers\n"; }));
  for (const char* port : {"speakers:monitor_FL", "twiddle_equalizer_output:output_FL"}) {
    run({"pw-link", port, "twiddle_equalizer:playback_FL"}, rig_.environment);
    expect_tone(-18);
  }
  EXPECT_CONTAINS(run({"pw-link", "--input", "--links"}, rig_.environment).out,
                  "twiddle_equalizer:playback_FL\n  |<- paplay:output_FL\ntwiddle_equalizer:playback_FR");
}

TEST_F(OnPipeWire, AfterSigkillTheSoundIsAsItWas) {
  const auto tone = play();
  const auto live = rig_.start_twiddle({"live", "--system", "--preset", quiet_});
  expect_tone(-18);
  live->signal(SIGKILL);
  expect_tone(-6, "speakers", 3);
  EXPECT_EQ(rig_.pactl({"get-default-sink"}), "speakers\n");
  EXPECT_EQ(rig_.pactl({"list", "short", "sinks"}).find("twiddle"), std::string::npos);
}

TEST_F(OnPipeWire, ItWaitsForALateServerAndOutlivesARestart) {
  rig_.signal_server(SIGKILL);
  system({"on", "--preset", quiet_});
  for (int start = 0; start < 2; ++start) {
    rig_.start_server();
    const auto tone = play();
    expect_tone(-18);
    rig_.signal_server(SIGKILL);
  }
}

TEST_F(OnPipeWire, EachOutputBringsItsCurveAlsoWhenItIsPluggedInAgain) {
  const auto tone = play();
  ASSERT_EQ(system({"on", "--preset", quiet_}).exit_code, 0);
  for (const bool is_first : {true, false}) {
    const std::string module =
        rig_.pactl({"load-module", "module-null-sink", "sink_name=phones", "channels=2"});
    rig_.pactl({"set-default-sink", "phones"});
    if (is_first) {
      const std::string own = rig_.files.text("phones.txt", "Preamp: -20 dB\n");
      ASSERT_TRUE(eventually([&] { return system({"preset", own, "--output", "phones"}).exit_code == 0; }));
    }
    expect_tone(-26, "phones");
    rig_.pactl({"unload-module", std::to_string(std::stoi(module))});
    expect_tone(-18);
  }
}

TEST_F(OnPipeWire, SoundThatWasSentElsewhereOrLeftOutIsNotTaken) {
  const auto elsewhere = rig_.play_tone(200, -6, "room");
  const auto call = rig_.start({"paplay", "--latency-msec=300", "--client-name=Call",
                                rig_.files.sound("call.wav", {sine(200, -6, 30), 48000})});
  ASSERT_EQ(system({"on", "--preset", quiet_}).exit_code, 0);
  expect_tone(-18);
  expect_tone(-6, "room");
  ASSERT_EQ(system({"exclude", "call"}).exit_code, 0);
  expect_tone(-6);
  EXPECT_EQ(rig_.pactl({"list", "source-outputs"}).find("widdle"), std::string::npos);
}

}  // namespace
}  // namespace twiddle::test
