// FFmpeg makes the files and reads them back, apart from the code under test.
#include <gtest/gtest.h>

#include <cmath>

#include "support/process.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

std::string riff_number(uint32_t value) {
  return {static_cast<char>(value), static_cast<char>(value >> 8), static_cast<char>(value >> 16),
          static_cast<char>(value >> 24)};
}

std::string riff_chunk(std::string id, const std::string& body) {
  return id.append(riff_number(body.size())).append(body).append(body.size() % 2, '\0');
}

class AudioFiles : public testing::Test {
protected:
  std::string made(const std::string& name, Words options) {
    options.insert(options.begin(), {"ffmpeg", "-v", "error", "-y"});
    options.push_back(files_.path(name));
    const Outcome outcome = run(options);
    EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
    return files_.path(name);
  }

  std::string encoded(const std::string& name, Words options = {}) {
    options.insert(options.begin(), {"-i", tone_});
    return made(name, options);
  }

  /// Each channel is a tone of 60 Hz at the given amplitude.
  std::string surround(const std::string& name, const std::string& layout,
                       const std::vector<double>& amplitudes) {
    std::string source = "aevalsrc=d=0.6:s=48000:c=";
    source.append(layout).append(":exprs=");
    for (const double amplitude : amplitudes)
      source.append(std::to_string(amplitude)).append("*sin(120*PI*t)|");
    source.pop_back();
    return made(name, {"-f", "lavfi", "-i", source});
  }

  std::string with_chunks(const std::string& name, const std::string& chunks) {
    std::string bytes = read_bytes(tone_).append(chunks);
    return files_.text(name, bytes.replace(4, 4, riff_number(bytes.size() - 8)));
  }

  Outcome equalize(const std::string& in, const std::string& out,
                   const std::string& preset = "Preamp: -1 dB") {
    return twiddle_alone({"eq", in, files_.path(out), "--force", "--preset", files_.text("p.txt", preset)});
  }

  std::string probed(const std::string& name, const std::string& entries) {
    return run({"ffprobe", "-v", "error", "-show_entries", entries, "-of", "default=nw=1", files_.path(name)})
        .out;
  }

  /// In the script, $0 is twiddle, $1 the file and $2 the scratch folder.
  Outcome shell(const std::string& script, const std::string& file) {
    return run({"sh", "-c", script, program(), file, files_.path()});
  }

  void expect_channels(const std::string& name, const std::string& layout,
                       const std::vector<double>& amplitudes) {
    EXPECT_EQ(probed(name, "stream=channel_layout"),
              std::string("channel_layout=").append(layout).append("\n"))
        << name;
    const Sound sound = read_sound(made("decoded.w64", {"-i", files_.path(name), "-c:a", "pcm_s16le"}));
    ASSERT_EQ(sound.channels, static_cast<int>(amplitudes.size()));
    for (size_t c = 0; c < amplitudes.size(); ++c) {
      std::vector<float> channel(19200);
      for (size_t n = 0; n < channel.size(); ++n)
        channel[n] = sound.samples.at((4800 + n) * sound.channels + c);
      // Enough to tell channels 6 dB apart. Vorbis codes the subwoofer coarsely.
      EXPECT_NEAR(tone_level_db(channel, 60, 48000), decibels(amplitudes[c]), 2.5)
          << name << " channel " << c;
    }
  }

  Scratch files_;
  std::string tone_ =
      files_.sound("tone.wav", {sine(1000, -20, 1), 48000, 1, SF_FORMAT_WAV | SF_FORMAT_PCM_16});
  const std::vector<double> four_{0.4, 0.2, 0.1, 0.05};
  const std::vector<double> six_{0.8, 0.4, 0.2, 0.1, 0.05, 0.025};
};

TEST_F(AudioFiles, EachChannelKeepsItsSoundAndItsNameOnTheWayIn) {
  for (const auto& [name, layout] :
       {std::pair{"a.ac3", "3.1"}, {"a.wv", "quad"}, {"a.flac", "4.0"}, {"a.caf", "3.1"}}) {
    ASSERT_EQ(equalize(surround(name, layout, four_), "out.wav", "Preamp: 0 dB").exit_code, 0) << name;
    expect_channels("out.wav", layout, four_);
  }
  equalize(surround("a.ogg", "5.1", six_), "out.wav", "Preamp: 0 dB");
  expect_channels("out.wav", "5.1", six_);
}

TEST_F(AudioFiles, ALayoutIsWrittenAndReadBack) {
  const std::string in = surround("in.wav", "3.1", four_);
  for (const char* name : {"a.flac", "a.caf", "a.aiff", "a.rf64"}) {
    ASSERT_EQ(equalize(in, name, "Preamp: 0 dB").exit_code, 0) << name;
    EXPECT_CONTAINS(probed(name, "stream=channel_layout"), "=3.1\n") << name;
    equalize(files_.path(name), "back.wav", "Preamp: 0 dB");
    EXPECT_TRUE(read_sound(files_.path("back.wav")).samples == read_sound(in).samples) << name;
    EXPECT_CONTAINS(probed("back.wav", "stream=channel_layout"), "=3.1\n") << name;
  }
}

TEST_F(AudioFiles, OggTakesItsOwnLayoutsAndRefusesOthers) {
  equalize(surround("side.wav", "FL+FR+FC+LFE+SL+SR", six_), "out.ogg", "Preamp: 0 dB");
  expect_channels("out.ogg", "5.1", six_);
  const Outcome outcome = equalize(surround("in.wav", "3.1", four_), "out.opus");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_CONTAINS(outcome.err, "L R C LFE");
}

TEST_F(AudioFiles, LoudnessWeighsEachSpeaker) {
  const Outcome outcome =
      twiddle_alone({"levels", surround("front.flac", "2.1", {0.1, 0, 0}),
                     surround("sub.flac", "2.1", {0, 0, 0.1}), surround("rear.wav", "quad", {0, 0, 0.1, 0}),
                     surround("behind.wav", "7.1", {0, 0, 0, 0, 0.1, 0, 0, 0})});
  const std::vector<double> lufs = outcome.column("loudness_lufs");
  ASSERT_EQ(lufs.size(), 4U);
  EXPECT_TRUE(std::isnan(lufs[1]));
  EXPECT_TRUE(std::isnan(outcome.column("max_momentary_lufs")[1]));
  EXPECT_NEAR(lufs[2] - lufs[0], 1.49, 0.02);  // ITU-R BS.1770: 1.41 in power at 110°, and 1 at 135°.
  EXPECT_NEAR(lufs[3] - lufs[0], 0, 0.02);
}

TEST_F(AudioFiles, FullScaleIsTheFormatsOwn) {
  const std::string square = files_.sound("square.wav", {{0.99999F, -1, 0.5F, 0.99999F, 0}});
  for (const auto& [codec, count] :
       {std::pair{"pcm_u8", 3}, {"pcm_mulaw", 3}, {"pcm_alaw", 3}, {"pcm_s16le", 3}, {"pcm_s24le", 1}}) {
    EXPECT_EQ(twiddle_alone({"levels", made("a.wav", {"-i", square, "-c:a", codec})})
                  .column("clipped_samples")
                  .at(0),
              count)
        << codec;
  }
}

TEST_F(AudioFiles, TagsAndTheCoverPassFromFormatToFormat) {
  const std::string cover = made("cover.png", {"-f", "lavfi", "-i", "testsrc=s=32x32", "-frames:v", "1"});
  std::string from =
      encoded("in.m4a", {"-i", cover, "-map", "0", "-map", "1", "-c:v", "copy", "-disposition:v",
                         "attached_pic", "-metadata", "title=Café ≈ 東京", "-metadata", "composer=Dvořák"});
  for (const char* name : {"a.mp3", "a.flac", "a.wav", "a.opus", "a.aiff", "a.rf64", "a.ogg", "b.mp3"}) {
    EXPECT_EQ(equalize(from, name).err, "") << name;
    const std::string tags = probed(name, "format_tags:stream_tags:stream=codec_name");
    for (const char* part : {"=Café ≈ 東京\n", "=Dvořák\n", "=png\n"}) EXPECT_CONTAINS(tags, part) << name;
    from = files_.path(name);
  }
  EXPECT_NE(read_bytes(from).find(read_bytes(cover)), std::string::npos);
  EXPECT_CONTAINS(equalize(from, "a.caf").err, "does not keep the cover");
  EXPECT_CONTAINS(probed("a.caf", "format_tags"), "=Dvořák\n");
}

TEST_F(AudioFiles, MatroskaGivesItsTagsAndItsCover) {
  const std::string cover = made("cover.png", {"-f", "lavfi", "-i", "testsrc=s=32x32", "-frames:v", "1"});
  equalize(
      encoded("in.mka", {"-attach", cover, "-metadata:s:t", "mimetype=image/png", "-metadata", "title=Café"}),
      "out.flac");
  EXPECT_CONTAINS(probed("out.flac", "format_tags"), "=Café\n");
  EXPECT_NE(read_bytes(files_.path("out.flac")).find(read_bytes(cover)), std::string::npos);
}

TEST_F(AudioFiles, StrayTagsAndJoinedMp3sLoseNoSound) {
  const std::string tag = std::string("TAG").append(125, ' ');
  const std::string mp3 = read_bytes(encoded("a.mp3", {"-b:a", "128k"}));
  const Outcome outcome = twiddle_alone(
      {"levels", files_.text("b.ac3", read_bytes(encoded("a.ac3")) + tag), files_.text("b.mp3", mp3 + mp3)});
  EXPECT_NEAR(outcome.column("duration_s").at(0), 1, 0.04);
  EXPECT_NEAR(outcome.column("duration_s").at(1), 2, 0.1);
}

TEST_F(AudioFiles, AWindowsTitleKeepsItsLetters) {
  equalize(with_chunks("in.wav", riff_chunk("LIST", riff_chunk("INFOINAM", "Caf\xE9 \x80"))), "out.flac");
  EXPECT_CONTAINS(probed("out.flac", "format_tags"), "=Café €\n");
}

TEST_F(AudioFiles, MeasuresOfTheSoundGoWhenItChanges) {
  const Words tags{"-metadata", "REPLAYGAIN_TRACK_PEAK=0.4321", "-metadata", "iTunNORM=4321", "-metadata",
                   "title=Kept"};
  for (const char* name : {"a.mp3", "a.flac"}) {
    equalize(encoded(name, tags), name, "Preamp: 12 dB");
    const std::string after = probed(name, "format_tags");
    EXPECT_CONTAINS(after, "Kept");
    EXPECT_EQ(after.find("4321"), std::string::npos) << after;
  }
  equalize(encoded("a.flac", tags), "same.flac", "Preamp: 0 dB");
  EXPECT_CONTAINS(probed("same.flac", "format_tags"), "0.4321");
}

TEST_F(AudioFiles, CuesLoopsAndTimeStampsStayOrAreMissedAloud) {
  std::string broadcast(602, '\0');
  broadcast.replace(338, 4, riff_number(172800000));
  broadcast[346] = 2;
  broadcast.replace(412, 2, "\x04\xF7");  // -23 LUFS
  const std::string markers =
      riff_chunk("cue ", riff_number(1)
                             .append(riff_number(7))
                             .append(riff_number(480))
                             .append("data")
                             .append(8, '\0')
                             .append(riff_number(480)))
          .append(riff_chunk("LIST", riff_chunk("adtllabl", riff_number(7).append("Verse").append(1, '\0'))))
          .append(riff_chunk("smpl", std::string(28, '\0')
                                         .append(riff_number(1))
                                         .append(12, '\0')
                                         .append(riff_number(100))
                                         .append(riff_number(900))
                                         .append(8, '\0')));
  const std::string in = with_chunks(
      "in.wav",
      riff_chunk("bext", broadcast)
          .append(markers)
          .append(riff_chunk(
              "iXML",
              "<BWFXML><TAKE>12</TAKE><LOUDNESS><LOUDNESS_VALUE>-23</LOUDNESS_VALUE></LOUDNESS></BWFXML>")));
  for (const char* name : {"out.wav", "out.rf64"}) {
    EXPECT_EQ(equalize(in, name).err, "");
    const std::string bytes = read_bytes(files_.path(name));
    EXPECT_NE(bytes.find(markers), std::string::npos);
    EXPECT_NE(bytes.find("<TAKE>12</TAKE>"), std::string::npos);
    EXPECT_EQ(bytes.find("LOUDNESS"), std::string::npos);
    EXPECT_EQ(bytes.substr(bytes.find("bext") + 8 + 412, 2), "\xFF\x7F");
    EXPECT_CONTAINS(probed(name, "format_tags"), "time_reference=172800000");
    EXPECT_NEAR(tone_level_db(read_sound(files_.path(name)).samples, 1000, 48000), -21, 0.01);
  }
  EXPECT_CONTAINS(equalize(in, "out.flac").err, "broadcast time stamp, cues, labels, loops and iXML");
}

TEST_F(AudioFiles, JoinedOggFilesAreReadWhole) {
  const std::string mono = read_bytes(encoded("a.ogg"));
  for (const std::string& second :
       {mono, read_bytes(encoded("b.opus")), read_bytes(encoded("c.oga", {"-c:a", "flac"})),
        read_bytes(encoded("d.ogg", {"-ar", "22050", "-af", "pan=stereo|c0=c0|c1=c0"}))}) {
    const Outcome outcome = twiddle_alone({"levels", files_.text("radio.ogg", mono + second)});
    ASSERT_EQ(outcome.exit_code, 0) << outcome.err;
    EXPECT_NEAR(outcome.column("duration_s").at(0), 2, 0.001);
    EXPECT_NEAR(outcome.column("rms_dbfs").at(0), -20, 0.3);
  }
}

TEST_F(AudioFiles, ARemarkIsNoDamageButALostEndIs) {
  const std::string cover = made("cover.png", {"-f", "lavfi", "-i", "testsrc=s=32x32", "-frames:v", "1"});
  std::string bytes = read_bytes(encoded(
      "a.m4a", {"-i", cover, "-map", "0", "-map", "1", "-c:v", "copy", "-disposition:v", "attached_pic"}));
  const std::string odd_cover = files_.text("odd.m4a", bytes.replace(bytes.find("IHDR"), 4, "xxxx"));
  ASSERT_NE(run({"ffprobe", "-v", "error", odd_cover}).err, "");
  EXPECT_NEAR(twiddle_alone({"levels", odd_cover}).column("duration_s").at(0), 1, 0.03);
  for (const char* name : {"a.webm", "a.wv", "a.ac3"}) {
    const std::string whole = read_bytes(encoded(name));
    EXPECT_CONTAINS(twiddle_alone({"levels", files_.text(name, whole.substr(0, whole.size() * 2 / 3))}).err,
                    "damaged")
        << name;
  }
}

TEST_F(AudioFiles, ThdCountsEveryHarmonicThatFitsOrIsEmpty) {
  std::vector<float> sound = sine(15000, -6, 0.4, 192000);
  const std::vector<float> third = sine(45000, -26, 0.4, 192000);
  for (size_t n = 0; n < sound.size(); ++n) sound[n] += third[n];
  const Outcome wide = twiddle_alone({"spectrum", "--thd", files_.sound("a.wav", {sound, 192000})});
  EXPECT_NEAR(wide.column("thd_percent").at(0), 10, 0.01);
  EXPECT_NEAR(wide.column("thd_n_percent").at(0), 10, 0.01);
  const Outcome narrow = twiddle_alone({"spectrum", "--thd", files_.sound("b.wav", {sine(15000, -6, 1)})});
  EXPECT_TRUE(std::isnan(narrow.column("thd_percent").at(0)));
  EXPECT_EQ(twiddle_alone({"spectrum", "--thd", files_.sound("c.wav", {white_noise(48000, 1)})}).exit_code,
            1);
}

TEST_F(AudioFiles, PipesAreRead) {
  const std::string flac = encoded("a.flac");
  for (const auto& [script, file] : std::vector<std::pair<std::string, std::string>>{
           {R"(cat "$1" | "$0" levels -)", tone_},
           {R"(cat "$1" | "$0" levels /dev/stdin)", flac},
           {R"(ffmpeg -v quiet -i "$1" -rf64 always -f wav - | "$0" levels -)", tone_},
           {R"("$0" levels - < "$1")", encoded("a.wv")},
           {R"(cat "$1" | "$0" levels -)", encoded("a.m4a", {"-c:a", "alac"})},
           {R"(mkfifo "$2/fifo"; cat "$1" > "$2/fifo" & "$0" levels "$2/fifo")", flac},
           {R"(ffmpeg -v quiet -stream_loop -1 -i "$1" -f wav - | "$0" levels - --duration 1)", tone_},
           {R"(cat "$1" | "$0" eq - - --preset flat --headroom | "$0" levels -)", flac}}) {
    const Outcome outcome = shell(script, file);
    ASSERT_EQ(outcome.exit_code, 0) << script << outcome.err;
    EXPECT_NEAR(outcome.column("rms_dbfs").at(0), -20, 0.01) << script;
    EXPECT_EQ(outcome.column("duration_s").at(0), 1) << script;
  }
  EXPECT_TRUE(twiddle_alone({"eq", tone_, "-", "--preset", "flat"}).out == read_bytes(tone_));
  EXPECT_CONTAINS(shell(R"(true | "$0" levels -)", "").err, "standard input holds no sound");
}

TEST_F(AudioFiles, LevelsGoesOnPastABadFile) {
  const Outcome outcome = twiddle_alone(
      {"levels", tone_, files_.path("missing.wav"), files_.sound("room.irs", {sine(1000, -30, 1)})});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_CONTAINS(outcome.out, "duration_s,file\n");
  EXPECT_CONTAINS(outcome.out, "room.irs\n");
  EXPECT_NEAR(outcome.column("rms_dbfs").at(1), -30, 0.01);
  EXPECT_CONTAINS(outcome.err, "missing.wav");
}

}  // namespace
}  // namespace twiddle::test
