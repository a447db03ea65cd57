#include <gtest/gtest.h>

#include "end_to_end/system_fixture.h"

namespace twiddle::test {
namespace {

class OnPulseAudio : public SystemFixture {
protected:
  OnPulseAudio() : SystemFixture(&set_up_pulseaudio) {}

  bool has_virtual_output() const {
    return rig_.pactl({"list", "short", "sinks"}).find("twiddle_equalizer") != std::string::npos;
  }
};

TEST_F(OnPulseAudio, EachOutputGetsItsPresetAndKeepsItAcrossOffAndOn) {
  const auto tone = rig_.play_tone(200, -6, "@DEFAULT_SINK@");
  ASSERT_EQ(system({"preset", rig_.files.text("room.txt", "Preamp: -20 dB\n"), "--output", "room"}).exit_code,
            0);
  ASSERT_EQ(system({"on", "--preset", quiet_}).exit_code, 0);
  EXPECT_TRUE(has_virtual_output());
  EXPECT_NEAR(rig_.await_tone(200, -18), -18, kToleranceDb);
  rig_.pactl({"set-default-sink", "room"});
  EXPECT_NEAR(rig_.await_tone(200, -26, 8, "room"), -26, kToleranceDb);
  EXPECT_CONTAINS(system({"preset", "soft"}).err, "keeps its own preset");

  ASSERT_EQ(system({"off"}).exit_code, 0);
  EXPECT_FALSE(has_virtual_output());
  EXPECT_NEAR(rig_.await_tone(200, -6, 8, "room"), -6, kToleranceDb);
  rig_.files.text("room.txt", "Filter: ON PK");
  EXPECT_CONTAINS(system({"on"}).err, "room.txt:1");
  EXPECT_NEAR(rig_.await_tone(200, -26, 8, "room"), -26, kToleranceDb);
  EXPECT_CONTAINS(system({"status"}).out, "room.txt,active,yes,broken");
}

TEST_F(OnPulseAudio, TheForegroundRunPicksUpItsPresetObeysOffAndRemembersNothing) {
  const auto tone = rig_.play_tone(200, -6, "@DEFAULT_SINK@");
  EXPECT_EQ(rig_.start_twiddle({"live", "--system", "--preset", quiet_, "--output", "attic"})->wait(), 1);
  const auto live = rig_.start_twiddle({"live", "--system", "--preset", quiet_});
  ASSERT_NEAR(rig_.await_tone(200, -18), -18, kToleranceDb);
  rig_.files.text("quiet.txt", "Preamp: -3 dB\n");
  EXPECT_NEAR(rig_.await_tone(200, -9), -9, kToleranceDb);
  EXPECT_CONTAINS(system({"status"}).out, "quiet.txt,active");
  EXPECT_CONTAINS(system({"on"}).err, "already running");
  EXPECT_EQ(system({"off"}).exit_code, 0);
  EXPECT_EQ(live->wait(), 0);
  EXPECT_CONTAINS(live->err(), "picked up " + quiet_);
  EXPECT_FALSE(std::filesystem::exists(rig_.files.path("config/twiddle/system.toml")));
}

}  // namespace
}  // namespace twiddle::test
