#include <gtest/gtest.h>

#include "end_to_end/rig.h"

namespace twiddle::test {
namespace {

std::string process_file(const Process& process, const char* name) {
  return run({"cat", std::filesystem::path("/proc") / std::to_string(process.id()) / name}).out;
}

/// By the fonts and their index. The libraries prove nothing, since one of ALSA's plug-ins loads them too.
bool uses_installed_fonts(const Process& window) {
  const std::string maps = process_file(window, "maps");
  return maps.find("/share/fonts/") != std::string::npos || maps.find("/fontconfig/") != std::string::npos;
}

/// Whether the main thread, which draws, comes to sleep through a whole second.
bool falls_asleep(const Process& window) {
  const auto switches = [&] {
    const std::string status = process_file(window, "status");
    return status.substr(status.find("voluntary_ctxt_switches"));
  };
  return eventually(
      [&] {
        const std::string before = switches();
        pause_seconds(1);
        return switches() == before;
      },
      20);
}

TEST(Desktop, ANameInAnyScriptPassesThroughTheNameField) {
  SoundRig rig;
  const DisplayRig display(rig);
  const std::string name = "歌 שיר 🎵 ꀀ";
  const auto window = rig.start_twiddle({rig.files.sound(name + ".wav", {sine(200, -6, 1)})});
  display.await_window();
  display.xdotool({"mousemove", "1220", "752", "sleep", "0.5", "click", "1", "sleep", "1"});  // Export…
  display.xdotool({"key", "--delay", "200", "Home", "x", "Return"});
  EXPECT_TRUE(eventually([&] {
    for (const auto& entry : std::filesystem::directory_iterator(rig.files.path(""))) {
      if (entry.path().filename().string().starts_with('x' + name)) return true;
    }
    return false;
  }));
  EXPECT_TRUE(uses_installed_fonts(*window));
}

TEST(Desktop, AStillWindowSleepsEvenWithACaretAndLoadsNoFonts) {
  SoundRig rig;
  const DisplayRig display(rig);
  const auto window = rig.start_twiddle({rig.files.sound("tone.wav", {sine(200, -6, 0.2)})});
  display.await_window();
  display.xdotool({"mousemove", "600", "24", "sleep", "0.4", "key", "--delay", "200", "ctrl+o"});
  EXPECT_TRUE(falls_asleep(*window));
  EXPECT_FALSE(uses_installed_fonts(*window));
}

}  // namespace
}  // namespace twiddle::test
