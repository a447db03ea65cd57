#include <gtest/gtest.h>

#include <algorithm>
#include <csignal>

#include "support/process.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

class Album : public testing::Test {
protected:
  std::string track(const std::string& name, double level_db, int format = SF_FORMAT_WAV | SF_FORMAT_PCM_16) {
    std::filesystem::create_directories(std::filesystem::path(files_.path(name)).parent_path());
    return files_.sound(name, {sine(1000, level_db, 0.25, 48000), 48000, 1, format});
  }

  Outcome equalize(Words words, const std::string& preset) {
    words.insert(words.begin(), "eq");
    words.insert(words.end(), {"--preset", files_.text("preset.txt", preset)});
    return twiddle_alone(words);
  }

  double level_db(const std::string& name) const {
    return tone_level_db(read_sound(files_.path("out/" + name)).samples, 1000, 48000);
  }

  static Words contents_of(const std::string& folder) {
    Words names;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder))
      names.push_back(entry.path().lexically_relative(folder));
    std::ranges::sort(names);
    return names;
  }

  Scratch files_;
  std::string in_ = files_.path("in");
  std::string out_ = files_.path("out");
};

TEST_F(Album, AFolderKeepsItsShapeAndItsCover) {
  track("in/1.wav", -10);
  track("in/CD 2/2.FLAC", -20, SF_FORMAT_FLAC | SF_FORMAT_PCM_16);
  track("in/3.au", -30, SF_FORMAT_AU | SF_FORMAT_PCM_16);
  files_.text("in/cover.jpg", "a picture");
  files_.text("in/rip.log", "words");
  files_.text("in/._1.wav", "a resource fork");
  std::filesystem::create_directory_symlink("..", files_.path("in/CD 2/up"));
  const Outcome outcome = equalize({in_, out_}, "Preamp: -3 dB");
  ASSERT_EQ(outcome.exit_code, 0) << outcome.err;
  EXPECT_EQ(contents_of(out_), (Words{"1.wav", "3.flac", "CD 2", "CD 2/2.FLAC", "cover.jpg"}));
  EXPECT_NEAR(level_db("1.wav"), -13, 0.01);
  EXPECT_NEAR(level_db("CD 2/2.FLAC"), -23, 0.01);
  EXPECT_NEAR(level_db("3.flac"), -33, 0.01);
  EXPECT_EQ(read_bytes(out_ + "/cover.jpg"), "a picture");
  EXPECT_CONTAINS(outcome.err, ".log");
}

TEST_F(Album, HeadroomIsOneGainForAllAlsoInASecondRun) {
  const Words words{track("loud.wav", -2), track("soft.wav", -20), out_, "--headroom"};
  ASSERT_EQ(equalize(words, "Preamp: 6 dB").exit_code, 0);
  EXPECT_NEAR(level_db("loud.wav"), 0, 0.01);
  EXPECT_NEAR(level_db("soft.wav"), -18, 0.01);
  std::filesystem::remove(out_ + "/soft.wav");
  EXPECT_CONTAINS(equalize(words, "Preamp: 6 dB").err, "--force");
  EXPECT_NEAR(level_db("soft.wav"), -18, 0.01);
}

TEST_F(Album, GoesOnPastBadFilesAndEndsWithTheirList) {
  const Outcome outcome = equalize({files_.text("bad.wav", "no sound"), track("good.wav", -10),
                                    files_.path("gone.wav"), out_, "--headroom", "--type", "flac"},
                                   "Preamp: -3 dB");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_EQ(contents_of(out_), Words{"good.flac"});
  const std::string list = outcome.err.substr(outcome.err.find("2 files failed"));
  EXPECT_CONTAINS(list, "bad.wav");
  EXPECT_CONTAINS(list, "gone.wav");
}

TEST_F(Album, InputsOfOneNameAreAllKept) {
  const std::string first = track("a/1.wav", -10);
  ASSERT_EQ(equalize({first, track("b/1.wav", -20), first, out_}, "Preamp: 0 dB").exit_code, 0);
  EXPECT_EQ(contents_of(out_), (Words{"1 (2).wav", "1.wav"}));
  EXPECT_NEAR(level_db("1 (2).wav"), -20, 0.01);
  ASSERT_EQ(equalize({files_.path("a/"), files_.path("b"), out_}, "Preamp: 0 dB").exit_code, 0);
  EXPECT_NEAR(level_db("b/1.wav"), -20, 0.01);
}

TEST_F(Album, NoInputIsReplacedAndNoOutputIsTakenAsInput) {
  const std::string before = read_bytes(track("in/1.wav", -10));
  EXPECT_CONTAINS(equalize({in_, in_ + "/.", "--force"}, "Preamp: -3 dB").err, "another output folder");
  for (int round = 0; round < 2; ++round)
    EXPECT_EQ(equalize({in_, in_ + "/eq", "--force"}, "Preamp: -3 dB").exit_code, 0);
  EXPECT_EQ(contents_of(in_), (Words{"1.wav", "eq", "eq/1.wav"}));
  EXPECT_TRUE(read_bytes(in_ + "/1.wav") == before);
}

TEST_F(Album, AForgottenFolderIsWrongUsage) {
  const std::string one = track("1.wav", -10);
  EXPECT_EQ(equalize({one, one, track("3.wav", -10), "--force"}, "Preamp: -3 dB").exit_code, 2);
  EXPECT_EQ(equalize({one, one, files_.path("new.wav")}, "Preamp: -3 dB").exit_code, 2);
  EXPECT_EQ(equalize({one}, "Preamp: -3 dB").exit_code, 2);
}

TEST_F(Album, CtrlCLeavesOnlyWholeFiles) {
  const std::string long_track = files_.sound("long.wav", {white_noise(480000, 1)});
  std::filesystem::create_directory(in_);
  for (int i = 100; i < 300; ++i)
    std::filesystem::create_symlink(long_track, in_ + "/" + std::to_string(i) + ".wav");
  Process job({program(), "eq", in_, out_, "--preset", "soft", "--type", "flac"});
  ASSERT_TRUE(eventually([&] { return std::filesystem::exists(out_ + "/100.flac"); }, 60));
  job.signal(SIGINT);
  EXPECT_EQ(job.wait(), 1);
  EXPECT_CONTAINS(job.err(), "stopped");
  for (const std::string& name : contents_of(out_))
    EXPECT_EQ(read_sound(out_ + "/" + name).samples.size(), 480000);
}

TEST_F(Album, FullScaleIsTheFormatsOwn) {
  struct Case {
    int subtype;
    double largest;
    int clipped;  ///< Of one sample on each side, just under 1.
  };
  for (const auto& [subtype, largest, clipped] :
       {Case{SF_FORMAT_PCM_U8, 127 / 128.0, 1}, Case{SF_FORMAT_PCM_16, 32767 / 32768.0, 1},
        Case{SF_FORMAT_ULAW, 32124 / 32768.0, 2}, Case{SF_FORMAT_ALAW, 32256 / 32768.0, 2},
        Case{SF_FORMAT_PCM_24, 1, 0}, Case{SF_FORMAT_PCM_32, 1, 0}}) {
    SCOPED_TRACE(subtype);
    const std::string in = files_.sound("in.wav", {{0, 0.5F, -0.5F, 0}, 8000, 1, SF_FORMAT_WAV | subtype});
    const std::vector<float> held = read_sound(in).samples;
    const double peak = std::max(held[1], -held[2]);
    const auto raise_to = [&](double level, double from, const std::string& flag) {
      return equalize({in, files_.path("out.wav"), "--force", flag},
                      "Preamp: " + std::to_string(20 * std::log10(level / from)) + " dB")
          .err;
    };
    const std::string told = raise_to(0.999995, held[1], "--force");
    if (clipped > 0) {
      EXPECT_CONTAINS(told, "samples are clipped");
    }
    if (clipped == 2) {
      EXPECT_CONTAINS(told, "2 samples");
    }
    if (clipped == 0) {
      EXPECT_EQ(raise_to(0.999995, peak, "--force"), "");
    }
    const std::string lowered = raise_to(2, peak, "--headroom");
    EXPECT_EQ(lowered.find("clipped"), std::string::npos);
    const double lowered_db = std::stod(lowered.substr(lowered.find("by ") + 3));
    const double dither = subtype == SF_FORMAT_PCM_U8 ? 1 / 128.0 : 0;
    EXPECT_NEAR(lowered_db, decibels(2 / (largest - dither)), 0.01);
  }
}

TEST_F(Album, ARateThatTheTypeLacksIsToldOnceForAllTracks) {
  const std::string one = files_.sound("one.wav", {sine(1000, -20, 0.25, 44100), 44100});
  const std::string two = files_.sound("two.wav", {sine(1000, -20, 0.25, 44100), 44100});
  const Outcome done = equalize({one, two, files_.path("out/"), "--type", "opus"}, "Preamp: 0 dB");
  EXPECT_CONTAINS(done.err, "resampled to 48000 Hz");
  EXPECT_EQ(done.err.find("cannot have"), done.err.rfind("cannot have"));
}

}  // namespace
}  // namespace twiddle::test
