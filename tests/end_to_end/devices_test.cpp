#include <gtest/gtest.h>

#include <sstream>

#include "end_to_end/rig.h"

namespace twiddle::test {
namespace {

class OnDevices : public testing::Test {
protected:
  /// Returns the module's number.
  std::string plug(const std::string& name, const Words& settings = {"rate=48000"}) {
    Words words{"load-module", "module-null-sink", "sink_name=" + name, "format=float32le", "norewinds=1"};
    words.insert(words.end(), settings.begin(), settings.end());
    return std::to_string(std::stoul(rig_.pactl(words)));
  }

  std::string tone_file() const { return rig_.files.sound("tone.wav", {sine(200, -6, 30)}); }

  SoundRig rig_;
};

TEST_F(OnDevices, AChosenOutputNeverPlaysElsewhereAndIsTakenUpInItsNewFormat) {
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

TEST_F(OnDevices, AnAnalysisGoesOnWhenItsInputReturnsInAnotherFormat) {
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

TEST_F(OnDevices, TheLastInputOfAnInterfaceIsHeardWhateverItIsCalled) {
  for (const int count : {2, 3, 7, 32}) {
    std::string labels = "aux0";
    for (int c = 1; c < count; ++c) labels += ",aux" + std::to_string(c);
    const std::string name = "desk" + std::to_string(count);
    plug(name, {"rate=48000", "channels=" + std::to_string(count), "channel_map=" + labels});
    const auto tone = rig_.start({"paplay", "-d", name, "--no-remix", "--latency-msec=300",
                                  "--channel-map=aux" + std::to_string(count - 1), tone_file()});
    ASSERT_TRUE(eventually([&] { return !rig_.pactl({"list", "short", "sink-inputs"}).empty(); }));
    const Outcome heard = run({program(), "levels", "--input", name + ".monitor", "--channel",
                               std::to_string(count), "--duration", "0.5"},
                              rig_.environment);
    EXPECT_NEAR(heard.column("peak_dbfs").at(0), -6, 0.05) << count;
  }
}

TEST_F(OnDevices, CommandsThatNeedNoMicrophoneNeverOpenOne) {
  const std::string preset = rig_.files.text("flat.txt", "Preamp: -1 dB\n");
  for (const Words& words : {Words{"devices"}, Words{"play", tone_file(), "--duration", "0.3"},
                             Words{"live", "--demo", "--preset", preset, "--duration", "0.3"}}) {
    EXPECT_EQ(rig_.start_twiddle(words)->wait(), 0) << words[0];
  }
  // The server numbers its capture streams in turn, and the rig's microphone is made of the first.
  const auto recorder = rig_.record();
  std::istringstream rows(rig_.pactl({"list", "short", "source-outputs"}));
  std::vector<int> numbers;
  for (std::string row; std::getline(rows, row);) numbers.push_back(std::stoi(row));
  EXPECT_EQ(numbers, (std::vector{0, 1}));
}

TEST_F(OnDevices, OurOwnVirtualOutputIsNoChoice) {
  plug("twiddle_equalizer");
  const std::string listed = run({program(), "devices"}, rig_.environment).out;
  EXPECT_CONTAINS(listed, "speakers.monitor");
  EXPECT_EQ(listed.find("twiddle_equalizer"), std::string::npos);
}

}  // namespace
}  // namespace twiddle::test
