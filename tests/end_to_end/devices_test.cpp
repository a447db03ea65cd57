#include <gtest/gtest.h>

#include <sstream>

#include "end_to_end/rig.h"

namespace twiddle::test {
namespace {

class OnDevices : public testing::TestWithParam<std::string> {
protected:
  /// Returns the module's number.
  std::string plug(const std::string& name, const Words& settings = {"rate=48000"}) {
    Words words{"load-module", "module-null-sink", "sink_name=" + name, "format=float32le", "norewinds=1"};
    words.insert(words.end(), settings.begin(), settings.end());
    const std::string module = rig_.pactl(words);
    EXPECT_TRUE(eventually([&] {
      return rig_.pactl({"list", "short", "sinks"}).find(name) != std::string::npos;
    }));
    return std::to_string(std::stoul(module));
  }

  std::string tone_file() const { return rig_.files.sound("tone.wav", {sine(200, -6, 30)}); }

  /// The tone is on the last channel alone.
  std::string wide_file(size_t channels) const {
    const std::vector<float> tone = sine(200, -6, 5);
    std::vector<float> frames(tone.size() * channels);
    for (size_t n = 0; n < tone.size(); ++n) frames[(n + 1) * channels - 1] = tone[n];
    return rig_.files.sound("wide.wav", {frames, 48000, static_cast<int>(channels)});
  }

  double peak_db(const std::string& input, size_t channel) const {
    return run({program(), "levels", "--input", input, "--channel", std::to_string(channel), "--duration",
                "0.5"},
               rig_.environment)
        .column("peak_dbfs")
        .at(0);
  }

  SoundRig rig_{GetParam() == "PipeWire" ? &set_up_pipewire : &set_up_pulseaudio};
};

INSTANTIATE_TEST_SUITE_P(Either, OnDevices, testing::Values("PulseAudio", "PipeWire"),
                         [](const auto& server) { return server.param; });

class OnPipeWireDevices : public OnDevices {};
INSTANTIATE_TEST_SUITE_P(Only, OnPipeWireDevices, testing::Values("PipeWire"));

TEST_P(OnDevices, SurroundReachesEachSpeakerByItsName) {
  plug("cinema", {"rate=48000", "channels=6",
                  "channel_map=front-left,front-right,rear-left,rear-right,front-center,lfe"});
  // The last channel of a 5.1 file is the rear right, which is this output's fourth.
  const auto play =
      rig_.start_twiddle({"play", wide_file(6), wide_file(6), wide_file(6), "--output", "cinema"});
  EXPECT_TRUE(eventually([&] { return std::abs(peak_db("cinema.monitor", 4) + 6) < 0.05; }));
  for (const size_t silent : {2, 6}) EXPECT_LT(peak_db("cinema.monitor", silent), -100) << silent;
}

TEST_P(OnDevices, AChosenOutputNeverPlaysElsewhereAndIsTakenUpInItsNewFormat) {
  const std::string phones = plug("phones");
  rig_.pactl({"set-default-sink", "phones"});
  const auto elsewhere = rig_.record("speakers");
  const auto play = rig_.start_twiddle({"play", tone_file(), "--output", "phones"});
  ASSERT_NEAR(rig_.await_tone(200, -6, 8, "phones"), -6, 0.05);
  rig_.pactl({"set-default-sink", "speakers"});
  EXPECT_NEAR(rig_.await_tone(200, -6, 8, "phones"), -6, 0.05);

  rig_.pactl({"unload-module", phones});
  EXPECT_TRUE(eventually([&] { return play->err().find("is gone") != std::string::npos; }));
  plug("phones", {"rate=16000", "channels=1"});
  EXPECT_NEAR(rig_.await_tone(200, -6, 8, "phones"), -6, 0.05);
  EXPECT_CONTAINS(rig_.pactl({"list", "short", "sink-inputs"}), "1ch 16000Hz");
  const std::vector<float> strayed = SoundRig::samples_of(*elsewhere);
  EXPECT_EQ(std::ranges::count(strayed, 0.0F), std::ssize(strayed));
}

TEST_P(OnDevices, AnAnalysisGoesOnWhenItsInputReturnsInAnotherFormat) {
  const std::string headset = plug("headset");
  auto tone = rig_.play_tone(220, -12, "headset");
  const auto pitch = rig_.start_twiddle({"pitch", "--input", "headset.monitor"});
  ASSERT_TRUE(eventually([&] { return pitch->out().find("A3") != std::string::npos; }));
  tone.reset();
  rig_.pactl({"unload-module", headset});
  plug("headset", {"rate=16000", "channels=1"});
  tone = rig_.play_tone(440, -12, "headset");
  EXPECT_TRUE(eventually([&] { return pitch->out().find("A4") != std::string::npos; })) << pitch->err();
}

TEST_P(OnDevices, TheLastInputOfAnInterfaceIsHeardWhateverItIsCalled) {
  for (const size_t count : {2, 3, 7, 32}) {
    std::string labels = "aux0";
    for (size_t c = 1; c < count; ++c) labels += ",aux" + std::to_string(c);
    const std::string name = "desk" + std::to_string(count);
    plug(name, {"rate=48000", "channels=" + std::to_string(count), "channel_map=" + labels});
    const auto tone =
        rig_.start({"paplay", "-d", name, "--latency-msec=300", "--channel-map=" + labels, wide_file(count)});
    ASSERT_TRUE(eventually([&] { return !rig_.pactl({"list", "short", "sink-inputs"}).empty(); }));
    EXPECT_NEAR(peak_db(name + ".monitor", count), -6, 0.05) << count;
  }
}

TEST_P(OnPipeWireDevices, AnAuxInputBesideNamedOnesIsHeard) {
  plug("desk", {"channels=4", "channel_map=front-left,front-right,aux0,aux1"});
  // Linked by hand, since the server would not mix anything into that channel either.
  const auto tone = rig_.start({"pw-play", "--target", "0", "-P", "{ node.name = tone }", wide_file(2)});
  ASSERT_TRUE(eventually([&] {
    return run({"pw-link", "tone:output_FR", "desk:playback_AUX1"}, rig_.environment).exit_code == 0;
  }));
  EXPECT_NEAR(peak_db("desk.monitor", 4), -6, 0.05);
}

TEST(Microphone, CommandsThatNeedNoneNeverOpenOne) {
  const SoundRig rig;
  const std::string preset = rig.files.text("flat.txt", "Preamp: -1 dB\n");
  for (const Words& words :
       {Words{"devices"}, Words{"play", rig.files.sound("tone.wav", {sine(200, -6, 1)}), "--duration", "0.3"},
        Words{"live", "--demo", "--preset", preset, "--duration", "0.3"}}) {
    EXPECT_EQ(rig.start_twiddle(words)->wait(), 0) << words[0];
  }
  // The server numbers its capture streams in turn, and the rig's microphone is made of the first.
  const auto recorder = rig.record();
  std::istringstream rows(rig.pactl({"list", "short", "source-outputs"}));
  std::vector<int> numbers;
  for (std::string row; std::getline(rows, row);) numbers.push_back(std::stoi(row));
  EXPECT_EQ(numbers, (std::vector{0, 1}));
}

TEST_P(OnDevices, OurOwnVirtualOutputIsNoChoice) {
  plug("twiddle_equalizer");
  const std::string listed = run({program(), "devices"}, rig_.environment).out;
  EXPECT_CONTAINS(listed, "speakers.monitor");
  EXPECT_EQ(listed.find("twiddle_equalizer"), std::string::npos);
}

}  // namespace
}  // namespace twiddle::test
