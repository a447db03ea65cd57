#include "engine/selection_file.h"

#include <gtest/gtest.h>

#include "formats/audio/audio_chunks.h"
#include "formats/audio/audio_source.h"
#include "formats/audio/audio_tags.h"
#include "support/scratch.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

class SelectionFile : public testing::Test {
protected:
  FileResult write_part(const std::string& input, const SelectionExport& what,
                        const std::string& name = "part.wav") const {
    return export_selection({.input = input, .output = files_.path(name), .if_exists = IfExists::kReplace},
                            what, ignore_);
  }

  std::vector<float> part_of_file(const std::string& input, const SelectionExport& what) const {
    write_part(input, what);
    return read_sound(files_.path("part.wav")).samples;
  }

  Scratch files_;
  OnProgress ignore_ = [](std::optional<double>) {};
};

TEST_F(SelectionFile, ABoxKeepsWhatIsInItAndNothingAThirdOfAnOctaveAway) {
  struct Box {
    double low_hz;
    double high_hz;
    int rate_hz;
  };
  for (const Box& one :
       {Box{30, 40, 8000}, Box{30, 30.5, 48000}, Box{1000, 1001, 44100}, Box{300, 3000, 8000}}) {
    const int rate_hz = one.rate_hz;
    const Selection box{{1, 2}, one.low_hz, one.high_hz};
    const auto peak_db = [&](double hz, SoundPart part) {
      const std::vector<float> got =
          part_of_file(files_.sound("tone.wav", {sine(hz, 0, 3, rate_hz), rate_hz}), {box, part});
      return decibels(*std::max_element(got.begin() + rate_hz / 100, got.end() - rate_hz / 100));
    };
    for (const double hz : {one.low_hz / std::cbrt(2), one.high_hz * std::cbrt(2)})
      EXPECT_LT(peak_db(hz, SoundPart::kAlone), -70) << hz;
    for (const double hz : {one.low_hz, one.high_hz}) EXPECT_LT(peak_db(hz, SoundPart::kLeftOut), -70) << hz;
  }
}

TEST_F(SelectionFile, TheTwoPartsAddUpToTheOriginal) {
  const std::vector<float> whole = white_noise(3 * 40000, 1);
  const std::string input = files_.sound("noise.wav", {whole, 16000, 3});
  for (const Selection& selection : {Selection{{0.3, 2.1}, 200, 900}, Selection{{0, 1}, std::nullopt, 500},
                                     Selection{{1, 99}, 7000, 30000}, Selection{{1, 1.001}},
                                     Selection{{1, 2}, 9000, 9500}, Selection{{7, 8}}}) {
    const std::vector<float> sum = mixed(part_of_file(input, {selection, SoundPart::kAlone, false}),
                                         part_of_file(input, {selection, SoundPart::kLeftOut, false}));
    ASSERT_EQ(sum.size(), whole.size());
    EXPECT_LT(decibels(relative_error(sum, whole)), -135);
  }
}

TEST_F(SelectionFile, EdgesDoNotClickAndThoseOfTheFileAreNotFaded) {
  const std::string input = files_.sound("tone.wav", {sine(200, 0, 1)});
  for (const SoundPart part : {SoundPart::kAlone, SoundPart::kLeftOut})
    EXPECT_LT(
        loudest_click_db(std::span<const float>(part_of_file(input, {{{0.3012, 0.6012}}, part, false}))),
        -80);
  EXPECT_EQ(part_of_file(input, {{{0, 1}}, SoundPart::kLeftOut}), std::vector<float>(48000));
}

TEST_F(SelectionFile, IntegersAreKeptToTheBitWhereTheyAreNotChanged) {
  const std::string input =
      files_.sound("noise.wav", {white_noise(48000, 2), 48000, 1, SF_FORMAT_WAV | SF_FORMAT_PCM_16});
  const std::vector<float> whole = read_sound(input).samples;
  const std::vector<float> cut = part_of_file(input, {{{0.25, 0.75}}});
  ASSERT_EQ(cut.size(), 24000U);
  EXPECT_EQ(read_sound(files_.path("part.wav")).format & SF_FORMAT_SUBMASK, SF_FORMAT_PCM_16);
  EXPECT_TRUE(std::equal(cut.begin() + 240, cut.end() - 240, whole.begin() + 12240));
  const std::vector<float> rest =
      part_of_file(input, {{{0.25, 0.75}, 100, 5000}, SoundPart::kLeftOut, false});
  EXPECT_TRUE(std::equal(whole.begin(), whole.begin() + 12000, rest.begin()));
  EXPECT_TRUE(std::equal(whole.begin() + 36000, whole.end(), rest.begin() + 36000, rest.end()));
}

TEST_F(SelectionFile, AnExportThatFailsLeavesNothingAndTheOriginalIsNeverReplaced) {
  const std::string input = files_.sound("tone.wav", {sine(200, -6, 1)});
  std::filesystem::create_symlink(input, files_.path("link.wav"));
  EXPECT_CONTAINS(error_from([&] { write_part(input, {{{0, 0.5}}}, "link.wav"); }), "is an original");
  EXPECT_CONTAINS(error_from([&] { write_part(input, {{{2, 3}}}); }), "holds no sound");
  ignore_ = [](std::optional<double>) { throw std::runtime_error("cancelled"); };
  EXPECT_EQ(error_from([&] { write_part(input, {{{0, 1}}}); }), "cancelled");
  EXPECT_EQ(files_.file_count(), 2U);
}

TEST_F(SelectionFile, MarkersMoveWithACroppedSound) {
  const auto words = [](std::initializer_list<uint64_t> values) {
    std::string bytes;
    for (const uint64_t value : values) bytes += little_endian_bytes(value, 4);
    return bytes;
  };
  const auto chunk = [](const std::string& id, const std::string& body) {
    return chunk_bytes(ChunkFamily::kWav, {id, body});
  };
  const auto cue = [&](uint64_t number, uint64_t frame) {
    return words({number, frame, 0x61746164, 0, 0, frame});
  };
  const auto label = [&](uint64_t number) { return chunk("labl", words({number, 'a'})); };
  const auto stamp = [&](uint64_t frame) {
    return std::string(338, '\0').append(words({frame})).append(260, '\0');
  };
  std::string bytes = read_bytes(files_.sound("plain.wav", {sine(200, -6, 1)}));
  bytes += chunk("cue ", words({3}) + cue(1, 100) + cue(2, 20000) + cue(3, 10000));
  bytes += chunk("LIST",
                 std::string("adtl").append(label(1) + label(2) + chunk("ltxt", words({3, 5000, 0, 0, 0}))));
  bytes +=
      chunk("smpl", words({0, 0, 0, 60, 0, 0, 0, 2, 0, 1, 0, 13000, 14000, 0, 0, 2, 0, 13000, 40000, 0, 0}));
  bytes += chunk("bext", stamp(1000)) + chunk("iXML", "<BWFXML/> ");
  bytes += chunk("LIST", std::string("INFO").append(chunk("INAM", "Song")));
  const std::string input = files_.text("marked.wav", bytes.replace(4, 4, words({bytes.size() - 8})));

  const FileResult result = write_part(input, {{{0.25, 0.75}}});
  const FileDescriptor part = find_audio_source(files_.path("part.wav")).open();
  const ChunkList chunks(part.get());
  EXPECT_EQ(chunks.body("cue "), words({2}) + cue(2, 8000) + cue(3, 0));
  EXPECT_EQ(chunks.body("LIST").substr(4), label(2) + chunk("ltxt", words({3, 3000, 0, 0, 0})));
  EXPECT_EQ(chunks.body("smpl"), words({0, 0, 0, 60, 0, 0, 0, 1, 0, 1, 0, 1000, 2000, 0, 0}));
  EXPECT_EQ(chunks.body("bext"), stamp(13000));
  EXPECT_EQ(read_tags(part.get(), "part.wav").text["TITLE"], std::vector<std::string>{"Song"});
  ASSERT_EQ(result.warnings.size(), 1U);
  EXPECT_CONTAINS(result.warnings[0], "iXML");
  EXPECT_CONTAINS(write_part(input, {{{0.25, 0.75}}}, "part.flac").warnings.at(1), input);
}

TEST_F(SelectionFile, ASpanIsMeasuredAloneWithNoFadesHoweverShort) {
  const std::vector<float> left = joined(joined(sine(3000, 0, 0.5), sine(750, -20, 1)), sine(3000, 0, 0.5));
  const std::string input = files_.sound("two.wav", {stereo(left, sine(6000, -6, 2)), 48000, 2});
  for (const double seconds : {1.0, 0.02}) {
    const Snapshot got = measure_selection(input, {{0.5, 0.5 + seconds}}, {.channel = 0}, ignore_);
    EXPECT_EQ(got.format.channels, 2U);
    EXPECT_NEAR(got.levels.seconds, seconds, 1e-9);
    EXPECT_NEAR(got.levels.peak_dbfs, -20, 0.001);
    EXPECT_NEAR(got.levels.recent_rms_dbfs, -20, 0.001);
    EXPECT_NEAR(power_to_db(got.spectrum->power[128]), -20, 0.01);
    EXPECT_NEAR(power_to_db(got.highest->power[128]), -20, 0.01);
    EXPECT_EQ(got.waveform.size(), 960U);
  }
  const Snapshot box = measure_selection(input, {{0.6, 1.4}, 5000}, {.measures_distortion = true}, ignore_);
  EXPECT_NEAR(box.levels.rms_dbfs, -9.01, 0.01);
  EXPECT_NEAR(box.distortion.value_or(Distortion()).tone.frequency_hz, 6000, 0.01);
}

}  // namespace
}  // namespace twiddle::test
