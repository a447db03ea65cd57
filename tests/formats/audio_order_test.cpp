#include <gtest/gtest.h>

#include "formats/audio/audio_reader.h"
#include "formats/audio/audio_writer.h"
#include "support/scratch.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

TEST(AudioWriter, PutsADevicesChannelsInTheOrderOfWavAtEveryCheckpoint) {
  const Scratch files;
  const AudioInfo sound{
      .format = {48000, 4}, .speakers = {"L", "R", "LFE", "C"}, .sample_format = SampleFormat::kInt16};
  for (const char* name : {"a.wav", "a.aiff", "a.caf"}) {
    AudioWriter writer(files.path(name), sound, choose_encoding(name, sound, true), {.dithers = false});
    for (size_t frames = 1; frames <= 2; ++frames) {
      writer.write(std::vector{0.5F, 0.25F, 0.125F, -0.5F});
      writer.checkpoint();
      const std::vector<float> samples = read_sound(files.path(name)).samples;
      ASSERT_EQ(samples.size(), 4 * frames) << name;
      EXPECT_EQ(std::vector(samples.end() - 4, samples.end()), (std::vector{0.5F, 0.25F, -0.5F, 0.125F}))
          << name;
    }
    writer.finish();
    EXPECT_EQ(AudioReader(files.path(name)).info().speakers, (Speakers{"L", "R", "C", "LFE"})) << name;
  }
}

TEST(AudioReader, SeeksIntoEachPartOfJoinedOggFiles) {
  const Scratch files;
  std::string bytes;
  for (const double hz : {310.0, 730.0})
    bytes +=
        read_bytes(files.sound("part.ogg", {sine(hz, -6, 0.5), 48000, 1, SF_FORMAT_OGG | SF_FORMAT_VORBIS}));
  const std::vector<float> second = read_sound(files.path("part.ogg")).samples;
  AudioReader reader(files.text("radio.ogg", bytes));
  EXPECT_EQ(reader.info().expected_frames, 48000U);
  reader.seek(24000 + 20000);
  const std::span<float> end = reader.read();
  ASSERT_EQ(end.size(), 4000U);
  EXPECT_NEAR(end[0], second[20000], 1e-6);
  reader.seek(23000);
  EXPECT_NEAR(reader.read()[1000 + 500], second[500], 1e-6);
}

}  // namespace
}  // namespace twiddle::test
