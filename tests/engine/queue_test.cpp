#include "engine/speaker_mix.h"
#include "formats/presets/preset_reader.h"
#include "support/engine_rig.h"

namespace twiddle::test {
namespace {

class Queue : public EngineRig {
protected:
  bool play_all(const std::vector<std::filesystem::path>& files, const std::string& output = "speakers") {
    Route route{.output_device = output};
    route.set_queue(files);
    engine_.set_route({});
    EXPECT_TRUE(eventually([&] { return !devices_->is_open(output); }));
    engine_.set_route(route);
    return output_runs_on(output);
  }

  std::string steady(const std::string& name, std::vector<float> frame, size_t count,
                     int rate_hz = 48000) const {
    Sound sound{{}, rate_hz, static_cast<int>(frame.size())};
    for (size_t n = 0; n < count; ++n) sound.samples.insert(sound.samples.end(), frame.begin(), frame.end());
    return files_.sound(name, sound);
  }
};

TEST_F(Queue, ASoundCutInPiecesPlaysAsTheWholeDoesAlsoWhenResampled) {
  const std::vector<float> whole = white_noise(2 * 9000, 1);
  for (const int rate_hz : {48000, 44100}) {
    const auto piece = [&](const std::string& name, size_t from, size_t to) {
      return files_.sound(name, {{whole.begin() + 2 * from, whole.begin() + 2 * to}, rate_hz, 2});
    };
    ASSERT_TRUE(play_all({piece("whole.wav", 0, 9000)}));
    const std::vector<float> wanted = devices_->pull_output(12000);
    ASSERT_TRUE(play_all({piece("1.wav", 0, 4001), piece("2.wav", 4001, 4002), piece("3.wav", 4002, 9000)}));
    EXPECT_LT(decibels(relative_error(devices_->pull_output(12000), wanted)), -130) << rate_hz;
    EXPECT_TRUE(told([](const EngineState& state) { return state.transport.ended; }));
  }
}

TEST_F(Queue, OtherFormatsFollowAtOnceAndBadFilesAreNamedAndPassedOver) {
  ASSERT_TRUE(
      play_all({files_.path("gone.wav"), steady("mono.wav", {0.5F}, 1000), files_.text("bad.wav", "words"),
                steady("slow.wav", {0.25F, -0.25F}, 1000, 24000), steady("last.wav", {0.75F, 0}, 1000)}));
  const std::vector<float> left = channel_of(devices_->pull_output(5000), 0, 2);
  EXPECT_EQ(left[999], 0.5F);
  EXPECT_GT(left[1000], 0.1F);
  EXPECT_NEAR(left[2000], 0.25F, 1e-4);
  EXPECT_EQ(std::ranges::find(left, 0.75F) - left.begin(), 3000);
  EXPECT_EQ(std::ranges::count(left, 0.0F), 1000);
  const Remarks remarks = engine_.state().transport.remarks;
  ASSERT_EQ(remarks.failures.size(), 2U);
  EXPECT_CONTAINS(remarks.failures.at(0), "gone.wav");
  EXPECT_CONTAINS(remarks.failures.at(2), "bad.wav");
}

TEST_F(Queue, ThePlaceIsToldCanBeChosenAndOutlivesAFault) {
  ASSERT_TRUE(play_all({steady("1.wav", {0.5F}, 4800), steady("2.wav", {0.25F}, 24000)}));
  devices_->pull_output(9600);
  const TransportState second = engine_.state().transport;
  EXPECT_EQ(second.file.filename(), "2.wav");
  EXPECT_NEAR(second.position_seconds, 0.1, 1e-9);
  EXPECT_NEAR(second.duration_seconds, 0.5, 1e-9);
  devices_->change_profile("speakers", 48000);
  ASSERT_TRUE(eventually([&] { return devices_->open_count() == 2 && devices_->is_open("speakers"); }));
  EXPECT_EQ(devices_->pull_output(4800).back(), 0.25F);
  engine_.go_to_track(0);
  EXPECT_TRUE(eventually([&] { return devices_->pull_output(480).back() == 0.5F; }));
  EXPECT_EQ(engine_.state().transport.track, 0U);
}

TEST_F(Queue, EachFileIsAnalysedInItsOwnLayout) {
  ASSERT_TRUE(play_all({steady("1.wav", {0.5F}, 4800), steady("2.wav", std::vector(6, 0.1F), 9600)}));
  for (const size_t channels : {1, 6}) {
    devices_->pull_output(4000);
    EXPECT_TRUE(told([&](const EngineState& state) { return state.analysis.format.channels == channels; }));
  }
}

TEST_F(Queue, SoundIsSpreadToTheOutputsSpeakersAndThenEqualized) {
  Device cinema = FakeBackend::device(Direction::kOutput, "cinema", 6);
  cinema.speakers = {"L", "R", "SL", "SR", "C", "LFE"};
  devices_->plug(cinema);
  engine_.set_equalizer(
      {.preset = read_preset(files_.text("p.txt", "Channel: R SL\nPreamp: -20 dB")).preset});
  ASSERT_TRUE(play_all(
      {steady("mono.wav", {0.5F}, 1000), steady("5.1.wav", {0.1F, 0.2F, 0.3F, 0.4F, 0.5F, 0.6F}, 1000)},
      "cinema"));
  EXPECT_EQ(engine_.state().output.info.format.speakers, (Speakers{"L", "R", "C", "LFE", "SL", "SR"}));
  const std::vector<float> heard = devices_->pull_output(2000, "cinema");
  EXPECT_LT(decibels(relative_error(std::span(heard).subspan(6 * 500, 6),
                                    std::vector{0.5F, 0.05F, 0.0F, 0.0F, 0.0F, 0.0F})),
            -100);
  EXPECT_LT(decibels(relative_error(std::span(heard).subspan(6 * 1500, 6),
                                    std::vector{0.1F, 0.02F, 0.3F, 0.4F, 0.05F, 0.6F})),
            -100);
}

std::vector<float> through_mix(const SpeakerMix& mix, size_t sounding) {
  std::vector<float> frame(mix.from().size());
  frame[sounding] = 1;
  std::vector<float> out(mix.to().size());
  mix.apply(frame, out);
  return out;
}

TEST(SpeakerMix, FoldsDownByTheRecommendationsWeights) {
  const SpeakerMix mix({"L", "R", "C", "RL", "RR"}, {"L", "R"});
  const double left_db = decibels(through_mix(mix, 0)[0]);
  EXPECT_NEAR(left_db, -7.655, 0.001);
  EXPECT_NEAR(decibels(through_mix(mix, 2)[1]) - left_db, -3.01, 0.001);
  EXPECT_NEAR(decibels(through_mix(mix, 3)[0]) - left_db, -3.01, 0.001);
  EXPECT_EQ(through_mix(mix, 3)[1], 0);
}

TEST(SpeakerMix, NoChannelIsLostAndNoSumClips) {
  for (size_t from = 1; from <= 10; ++from) {
    for (size_t to = 1; to <= 8; ++to) {
      const SpeakerMix mix(default_speakers(from), default_speakers(to));
      for (size_t c = 0; c < from; ++c)
        EXPECT_GT(peak_of(through_mix(mix, c)), 0.05F) << from << " to " << to;
      std::vector<float> out(to);
      mix.apply(std::vector(from, 1.0F), out);
      EXPECT_NEAR(peak_of(out), 1, 1e-6) << from << " to " << to;
    }
  }
}

TEST(SpeakerMix, TheAnalysisAfterTheEqualizerLeavesOutSilentSpeakers) {
  EXPECT_EQ(SpeakerMix::picking_those_reached({"C"}, default_speakers(6)).to(), (Speakers{"L", "R"}));
  EXPECT_EQ(through_mix(SpeakerMix::picking_those_reached({"L", "R", "LFE"}, default_speakers(6)), 3),
            (std::vector{0.0F, 0.0F, 1.0F}));
}

}  // namespace
}  // namespace twiddle::test
