#include <gtest/gtest.h>

#include <csignal>
#include <cstring>

#include "end_to_end/rig.h"

namespace twiddle::test {
namespace {

/// The curve takes a tone of -6 dB at 200 Hz to -15 dB.
class PulseInsert : public testing::Test {
protected:
  std::unique_ptr<Process> start_insert(const std::string& curve = "Filter: ON PK Fc 200 Hz Gain -9 dB Q 2\n",
                                        const Words& more = {}) {
    Words words{"live", "--system", "--preset", rig_.files.text("curve.txt", curve)};
    words.insert(words.end(), more.begin(), more.end());
    return rig_.start_twiddle(words);
  }

  /// Returns the module's number.
  std::string add_sink(const std::string& name, const std::string& layout) {
    const std::string number = rig_.pactl(
        {"load-module", "module-null-sink", "sink_name=" + name, layout, "format=float32le", "norewinds=1"});
    return number.substr(0, number.find('\n'));
  }

  /// Its line in the server's list, with format and state.
  std::string sink_line(const std::string& name) const {
    const std::string lines = rig_.pactl({"list", "short", "sinks"});
    const size_t start = lines.find('\t' + name + '\t');
    return start == std::string::npos ? "" : lines.substr(start, lines.find('\n', start) - start);
  }

  bool soon_says(const std::string& sink, const std::string& text) const {
    return eventually([&] { return sink_line(sink).find(text) != std::string::npos; });
  }

  SoundRig rig_;
};

TEST_F(PulseInsert, NeitherThePickerNorALoopbackMakesItFeedItself) {
  const auto tone = rig_.play_tone(200, -6, "speakers");
  const auto insert = start_insert();
  ASSERT_NEAR(rig_.await_tone(200, -15), -15, 0.05);
  rig_.pactl({"set-default-sink", "twiddle_equalizer"});
  EXPECT_TRUE(eventually([&] { return rig_.pactl({"get-default-sink"}) == "speakers\n"; }));
  ASSERT_NE(
      rig_.pactl({"load-module", "module-loopback", "source=speakers.monitor", "sink=twiddle_equalizer"}),
      "");
  EXPECT_TRUE(eventually([&] {
    return rig_.pactl({"list", "short", "modules"}).find("loopback") == std::string::npos;
  }));
  EXPECT_NEAR(rig_.await_tone(200, -15), -15, 0.05);
}

TEST_F(PulseInsert, AFilterBehindItThatIsMovedBeforeItIsPutBack) {
  rig_.pactl({"load-module", "module-remap-sink", "sink_name=filter", "master=speakers"});
  rig_.pactl({"set-default-sink", "filter"});
  const std::string filters_stream = std::to_string(std::stoi(rig_.pactl({"list", "short", "sink-inputs"})));
  const auto tone = rig_.play_tone(200, -6, "filter");
  const auto insert = start_insert();
  ASSERT_NEAR(rig_.await_tone(200, -15), -15, 0.05);
  rig_.pactl({"move-sink-input", filters_stream, "twiddle_equalizer"});
  EXPECT_NEAR(rig_.await_tone(200, -15), -15, 0.05);
}

TEST_F(PulseInsert, EachSpeakerOfASurroundOutputGetsItsOwnSoundAndCurve) {
  const std::string map = "front-left,front-right,rear-left,rear-right,front-center,lfe";
  add_sink("cinema", "rate=48000 channels=6 channel_map=" + map);
  rig_.pactl({"set-default-sink", "cinema"});
  std::vector<float> frames;
  for (const float sample : sine(200, -6, 20)) frames.insert(frames.end(), {0, 0, sample, 0, sample, 0});
  const Words format{"--format=float32le", "--rate=48000", "--channels=6", "--channel-map=" + map};
  const auto start_raw = [&](Words words) {
    words.insert(words.end(), format.begin(), format.end());
    return rig_.start(words);
  };
  const auto player = start_raw({"pacat", "--latency-msec=300",
                                 rig_.files.text("six.raw", {reinterpret_cast<const char*>(frames.data()),
                                                             frames.size() * sizeof(float)})});
  const auto insert = start_insert("Preamp: -3 dB\nChannel: C\nPreamp: -9 dB\n");
  const auto recorder = start_raw({"parec", "-d", "cinema.monitor", "--latency-msec=30"});
  std::vector<float> heard(size_t{6} * 12000);
  const auto level_db = [&](size_t channel) { return tone_level_db(channel_of(heard, channel, 6), 200); };
  EXPECT_TRUE(eventually([&] {
    const std::string bytes = recorder->out();
    const size_t wanted = heard.size() * sizeof(float);
    if (bytes.size() >= wanted) std::memcpy(heard.data(), &bytes[bytes.size() / 24 * 24 - wanted], wanted);
    return std::abs(level_db(2) + 9) < 0.05 && std::abs(level_db(4) + 18) < 0.05;
  }));
  for (const size_t channel : {0, 1, 3, 5}) EXPECT_LT(level_db(channel), -120) << channel;
}

TEST_F(PulseInsert, ACallsProfileComesAndGoesUnderOneName) {
  const auto tone = rig_.play_tone(200, -6, "speakers");
  const auto insert = start_insert();
  ASSERT_NEAR(rig_.await_tone(200, -15), -15, 0.05);
  for (const auto& [layout, listed] : {std::pair{"rate=16000 channels=1", "1ch 16000Hz"},
                                       std::pair{"rate=48000 channels=2", "2ch 48000Hz"}}) {
    const std::string module = add_sink("headset", layout);
    rig_.pactl({"set-default-sink", "headset"});
    EXPECT_TRUE(soon_says("twiddle_equalizer", listed)) << rig_.pactl({"list", "short", "sinks"});
    EXPECT_NEAR(rig_.await_tone(200, -15, 8, "headset"), -15, 0.05);
    rig_.pactl({"unload-module", module});
  }
}

TEST_F(PulseInsert, TheSpeakersSleepInSilenceAndWakeForSound) {
  rig_.pactl({"load-module", "module-suspend-on-idle", "timeout=1"});
  auto tone = rig_.play_tone(200, -6, "speakers");
  const auto insert = start_insert();
  ASSERT_NEAR(rig_.await_tone(200, -15), -15, 0.05);
  tone.reset();
  EXPECT_TRUE(soon_says("speakers", "SUSPENDED"));
  EXPECT_CONTAINS(sink_line("twiddle_equalizer"), "SUSPENDED");
  tone = rig_.play_tone(200, -6, "speakers");
  EXPECT_NEAR(rig_.await_tone(200, -15), -15, 0.05);
}

TEST_F(PulseInsert, SoundThatWasSentElsewhereOrHasItsOwnCurveIsLeftAlone) {
  const auto elsewhere = rig_.play_tone(200, -6, "room");
  const auto taken = rig_.play_tone(300, -12, "speakers");
  const auto own = rig_.start({"paplay", "--latency-msec=300", "--property=twiddle.own-curve=true",
                               rig_.files.sound("own.wav", {sine(1000, -12, 30), 48000})});
  const auto insert = start_insert("Preamp: -9 dB\n");
  ASSERT_NEAR(rig_.await_tone(300, -21), -21, 0.05);
  EXPECT_NEAR(rig_.await_tone(1000, -12), -12, 0.05);
  EXPECT_NEAR(rig_.await_tone(200, -6, 8, "room"), -6, 0.05);

  // It is equalized while its output is the default, and stays there afterwards.
  rig_.pactl({"set-default-sink", "room"});
  EXPECT_NEAR(rig_.await_tone(200, -15, 8, "room"), -15, 0.05);
  rig_.pactl({"set-default-sink", "speakers"});
  EXPECT_NEAR(rig_.await_tone(200, -6, 8, "room"), -6, 0.05);
}

TEST_F(PulseInsert, AChosenOutputStaysWhenTheDefaultChanges) {
  add_sink("other", "rate=48000");
  const auto tone = rig_.play_tone(200, -6, "speakers");
  const auto insert = start_insert("Preamp: -9 dB\n", {"--output", "room"});
  ASSERT_NEAR(rig_.await_tone(200, -15, 8, "room"), -15, 0.05);
  rig_.pactl({"set-default-sink", "other"});
  const auto later = rig_.play_tone(1000, -12, "other");
  EXPECT_NEAR(rig_.await_tone(1000, -21, 8, "room"), -21, 0.05);
  EXPECT_NEAR(rig_.await_tone(200, -15, 8, "room"), -15, 0.05);
}

TEST_F(PulseInsert, AfterSigkillTheServerDoesNotRememberItsSink) {
  rig_.pactl({"load-module", "module-stream-restore"});
  auto tone = rig_.play_tone(200, -6, "speakers");
  const auto insert = start_insert();
  ASSERT_NEAR(rig_.await_tone(200, -15), -15, 0.05);
  tone.reset();
  insert->signal(SIGKILL);
  ASSERT_TRUE(eventually([&] { return sink_line("twiddle_equalizer").empty(); }));
  add_sink("twiddle_equalizer", "rate=48000");
  tone =
      rig_.start({"paplay", "--latency-msec=300", rig_.files.sound("next.wav", {sine(200, -6, 30), 48000})});
  EXPECT_NEAR(rig_.await_tone(200, -6), -6, 0.05);

  const auto next = start_insert();  // That sink is stale now.
  EXPECT_NEAR(rig_.await_tone(200, -15), -15, 0.05);
}

}  // namespace
}  // namespace twiddle::test
