#include <gtest/gtest.h>

#include <csignal>

#include "end_to_end/rig.h"

namespace twiddle::test {
namespace {

TEST(RecordCommand, TheInputIsRecordedAndTheLengthHoldsThoughTheServerDies) {
  SoundRig rig;
  const auto tone = rig.play_tone(440, -12);
  const std::string take = rig.files.path("take.wav");
  const auto recorder = rig.start_twiddle({"record", take, "--duration", "4", "--channel", "1"});
  const auto holds_tone = [&] {
    if (!std::filesystem::exists(take)) return false;
    const Sound sound = read_sound(take);
    return std::abs(tone_level_db(std::span(sound.samples).last(4800), 440, sound.rate_hz) + 12) < 0.05;
  };
  ASSERT_TRUE(eventually(holds_tone));
  rig.signal_server(SIGKILL);
  EXPECT_EQ(recorder->wait(20), 0);
  EXPECT_CONTAINS(recorder->err(), "the input was away at the end");
  const Sound sound = read_sound(take);
  EXPECT_EQ(std::ssize(sound.samples), 4 * sound.rate_hz);
}

}  // namespace
}  // namespace twiddle::test
