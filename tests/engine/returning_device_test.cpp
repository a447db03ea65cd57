#include "engine/format_keeper.h"
#include "support/engine_rig.h"

namespace twiddle::test {
namespace {

using ReturningDevice = EngineRig;

TEST_F(ReturningDevice, OneThatIsSwappedBetweenTwoSearchesIsOpenedAnew) {
  for (const char* chosen : {"", "speakers"}) {
    engine_.set_route({.source = Source::kFile, .output_device = chosen, .file = steady_file(0.5F)});
    ASSERT_TRUE(output_runs_on("speakers"));
    for (const double rate_hz : {16000, 44100}) {
      devices_->change_profile("speakers", rate_hz);
      EXPECT_TRUE(
          told([&](const EngineState& state) { return state.output.info.format.rate_hz == rate_hz; }));
    }
  }
}

TEST(FormatKeeper, AHeadsetsCallProfileKeepsPitchLevelAndTime) {
  FormatKeeper keeper({16000, 1}, {48000, 2});
  std::vector<float> tone = sine(1000, -6, 1, 16000);
  std::vector<float> kept;
  size_t breaks = 0;
  for (size_t at = 0; at < tone.size(); at += 160) {
    const Piece piece = keeper.convert({std::span(tone).subspan(at, 160),
                                        {.end_seconds = 5 + (at + 160) / 16000.0, .follows_break = at == 0}});
    if (piece.frames.empty()) continue;
    kept.insert(kept.end(), piece.frames.begin(), piece.frames.end());
    breaks += piece.timing.follows_break ? 1 : 0;
    EXPECT_NEAR(piece.timing.end_seconds.value_or(0), 5 + kept.size() / 96000.0, 1e-6);
  }
  EXPECT_EQ(breaks, 1U);
  for (const size_t side : {0, 1})
    EXPECT_NEAR(tone_level_db(channel_of(std::span(kept).last(48000), side, 2), 1000), -6, 0.01);
}

TEST(FormatKeeper, ChannelsKeepTheirNumbers) {
  std::vector<float> frames{1, 2, 3, 4, 5, 6};
  const auto kept = [&](size_t from, size_t to) {
    FormatKeeper keeper({48000, from}, {48000, to});
    const Piece piece = keeper.convert({frames, {}});
    return std::vector(piece.frames.begin(), piece.frames.end());
  };
  EXPECT_EQ(kept(3, 2), (std::vector<float>{1, 2, 4, 5}));
  EXPECT_EQ(kept(2, 3), (std::vector<float>{1, 2, 0, 3, 4, 0, 5, 6, 0}));
}

}  // namespace
}  // namespace twiddle::test
