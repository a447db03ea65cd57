#include <gtest/gtest.h>

#include <csignal>

#include "end_to_end/rig.h"

namespace twiddle::test {
namespace {

class Live : public testing::Test {
protected:
  std::unique_ptr<Process> start_live(const Words& more = {}) {
    Words words{"live", "--preset", rig_.files.text("cut.txt", "Filter: ON PK Fc 200 Hz Gain -9 dB Q 2\n"),
                "--buffer", "1024"};
    words.insert(words.end(), more.begin(), more.end());
    return rig_.start_twiddle(words);
  }

  bool has_virtual_output() const {
    return rig_.pactl({"list", "short", "sinks"}).find("twiddle") != std::string::npos;
  }

  SoundRig rig_;
};

TEST_F(Live, SoundReturnsAfterTheServersDeath) {
  auto tone = rig_.play_tone(200, -6);
  const auto live = start_live();
  ASSERT_NEAR(rig_.await_tone(200, -15), -15, 0.05);
  rig_.signal_server(SIGKILL);
  EXPECT_TRUE(eventually([&] { return live->err().find("warning") != std::string::npos; }));
  rig_.start_server();
  tone = rig_.play_tone(200, -6);
  EXPECT_NEAR(rig_.await_tone(200, -15), -15, 0.05);
}

TEST_F(Live, PitchKeepsTimeAcrossTheServersDeath) {
  const auto now = [] { return std::chrono::steady_clock::now(); };
  auto tone = rig_.play_tone(220, -12);
  const auto pitch = rig_.start_twiddle({"pitch"});
  const auto last_time_seconds = [&] {
    const std::string rows = pitch->out();
    const std::vector<double> times = Outcome{.out = rows.substr(0, rows.rfind('\n') + 1)}.column("time_s");
    return times.empty() ? 0 : times.back();
  };
  ASSERT_TRUE(eventually([&] { return pitch->out().find("A3") != std::string::npos; }));
  const double first_seconds = last_time_seconds();
  const auto start = now();
  rig_.signal_server(SIGKILL);
  pause_seconds(2);
  rig_.start_server();
  tone = rig_.play_tone(440, -12);
  ASSERT_TRUE(eventually([&] { return pitch->out().find("A4") != std::string::npos; }));
  EXPECT_NEAR(last_time_seconds() - first_seconds, std::chrono::duration<double>(now() - start).count(), 0.4);
  pitch->signal(SIGINT);
  EXPECT_EQ(pitch->wait(10), 0);
  EXPECT_CONTAINS(pitch->err(), "s of sound was lost");
}

TEST_F(Live, SoundReturnsAfterAFreezeAndCtrlCWorksDuringOne) {
  const auto tone = rig_.play_tone(200, -6);
  const auto live = start_live();
  ASSERT_NEAR(rig_.await_tone(200, -15), -15, 0.05);
  rig_.signal_server(SIGSTOP);
  EXPECT_TRUE(eventually([&] { return live->err().find("does not answer") != std::string::npos; }));
  rig_.signal_server(SIGCONT);
  EXPECT_NEAR(rig_.await_tone(200, -15), -15, 0.05);
  rig_.signal_server(SIGSTOP);
  pause_seconds(1);
  live->signal(SIGINT);
  EXPECT_EQ(live->wait(10), 0);
}

TEST_F(Live, TheComputersSoundIsEqualizedAndComesBackAfterSigkill) {
  const auto tone = rig_.play_tone(200, -6, "speakers");
  const auto live = start_live({"--system"});
  ASSERT_NEAR(rig_.await_tone(200, -15), -15, 0.05);
  const auto second = start_live({"--system"});
  EXPECT_EQ(second->wait(), 1);
  EXPECT_CONTAINS(second->err(), "already running");

  live->signal(SIGKILL);
  EXPECT_TRUE(eventually([&] { return !has_virtual_output(); }));
  EXPECT_NEAR(rig_.await_tone(200, -6), -6, 0.05);
  EXPECT_EQ(rig_.pactl({"get-default-sink"}), "speakers\n");
}

TEST_F(Live, TheComputersSoundFollowsTheVolumeAndTheOutputButNeverItself) {
  const auto tone = rig_.play_tone(200, -6, "speakers");
  const auto live = start_live({"--system"});
  ASSERT_NEAR(rig_.await_tone(200, -15), -15, 0.05);
  rig_.pactl({"set-sink-volume", "@DEFAULT_SINK@", "-10dB"});
  EXPECT_NEAR(rig_.await_tone(200, -25), -25, 0.05);
  rig_.pactl({"set-default-sink", "room"});
  EXPECT_NEAR(rig_.await_tone(200, -15, 8, "room"), -15, 0.05);
  rig_.pactl({"set-default-sink", "twiddle_equalizer"});
  EXPECT_TRUE(eventually([&] { return rig_.pactl({"get-default-sink"}) == "room\n"; }));
  EXPECT_NEAR(rig_.await_tone(200, -15, 8, "room"), -15, 0.05);
}

TEST_F(Live, AnInterfacesChannelsCountFromOneAndAMonoOutputWorks) {
  rig_.pactl({"load-module", "module-null-sink", "sink_name=desk", "channels=4", "rate=44100",
              "format=float32le", "norewinds=1", "channel_map=aux0,aux1,aux2,aux3"});
  rig_.pactl({"load-module", "module-null-sink", "sink_name=phone", "channels=1", "rate=48000",
              "format=float32le", "norewinds=1"});
  const auto tone = rig_.start({"paplay", "-d", "desk", "--channel-map=aux2", "--no-remix",
                                rig_.files.sound("tone.wav", {sine(200, -6, 20, 44100), 44100})});
  const auto live = start_live({"--input", "desk.monitor", "--channel", "3", "--output", "phone"});
  EXPECT_NEAR(rig_.await_tone(200, -15, 8, "phone"), -15, 0.05);
}

}  // namespace
}  // namespace twiddle::test
