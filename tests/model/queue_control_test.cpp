#include "model/window_run.h"

namespace twiddle::test {
namespace {

TEST(DroppedFiles, AreQueuedAndSteppedThroughPastOneThatFails) {
  const Scratch files;
  WindowRun run(files);
  const Sound silence{std::vector<float>(4 * 48000)};
  std::filesystem::create_directory(files.path("album"));
  files.sound("album/10.wav", silence);
  files.sound("album/9.wav", silence);
  run.send(&FileOpener::open_all,
           std::vector<std::filesystem::path>{
               files.path("album"), files.path("gone.wav"), files.text("cover.jpg", std::string(9, 0)),
               files.text("rip.log", "words"), files.sound("encore.wav", silence),
               files.text("preset.txt", bell(300))});
  const SoundControl& sound = run.part<SoundControl>();
  EXPECT_EQ(sound.state().transport.track_count, 4U);
  EXPECT_EQ(run.frequencies_hz(0), Hz{300});
  EXPECT_CONTAINS(run.banners(), "gone.wav");
  EXPECT_EQ(run.banners().find("rip.log"), std::string::npos);
  EXPECT_EQ(sound.source_name(), "9.wav");
  for (const char* name : {"10.wav", "encore.wav", "encore.wav"}) {
    run.send(&SoundControl::go_to_next_track);
    EXPECT_EQ(sound.source_name(), name);
  }
  run.send(&SoundControl::seek, 3.5);
  for (const char* name : {"encore.wav", "10.wav"}) {
    run.send(&SoundControl::go_to_previous_track);
    EXPECT_EQ(sound.source_name(), name);
  }
}

}  // namespace
}  // namespace twiddle::test
