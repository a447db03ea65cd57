#include <gtest/gtest.h>

#include "end_to_end/rig.h"

namespace twiddle::test {
namespace {

TEST(Typing, AGainIsHeardAsItWasMeant) {
  constexpr double kFlatDb = -18;  // The tone and the preamp.
  SoundRig rig;
  const DisplayRig display(rig);
  const auto window = rig.start_twiddle(
      {rig.files.sound("tone.wav", {sine(200, -6, 90)}), "--view", "equalize", "--preset",
       rig.files.text("eq.txt", "Preamp: -12 dB\nFilter: ON PK Fc 200 Hz Gain -3.04 dB Q 1\n")});
  display.await_window();
  const auto click = [&](const char* x, const char* y) {
    display.xdotool({"mousemove", x, y, "sleep", "0.4", "click", "1", "sleep", "0.4"});
  };
  const char* field_y =
      "520";  // In the panel under the handle, which holds still while the pointer is in it.
  const auto type_gain = [&](const char* text) {
    click("358", field_y);
    display.xdotool({"type", "--delay", "60", "--", text});
  };
  const auto press = [&](const char* key) {
    display.xdotool({"key", "--delay", "200", key, "sleep", "0.4"});
  };
  const auto expect_gain = [&](double gain_db, const char* why) {
    EXPECT_NEAR(rig.await_tone(200, kFlatDb + gain_db) - kFlatDb, gain_db, 0.02) << why;
  };
  expect_gain(-3.04, "as the preset says");
  click("356", "451");  // The band's handle.

  type_gain("");
  press("Return");
  expect_gain(-3.04, "an untouched field does not round");
  type_gain("-1,5");
  expect_gain(-3.04, "nothing counts before it is whole");
  press("Return");
  expect_gain(-1.5, "a decimal comma");
  type_gain("+3");
  press("Return");
  expect_gain(3, "a plus is a sign, not a sum");
  type_gain("5 Hz");
  press("Return");
  expect_gain(3, "a wrong unit changes nothing");
  type_gain("-9");
  press("Escape");
  expect_gain(3, "Escape cancels");
  type_gain("-6 dB");
  click("550", "24");  // The empty middle of the top bar.
  expect_gain(-6, "a click elsewhere confirms");
  field_y = "570";
  type_gain("2");
  press("Tab");
  expect_gain(2, "Tab confirms");
}

}  // namespace
}  // namespace twiddle::test
