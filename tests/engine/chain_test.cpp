#include "engine/chain.h"

#include <deque>

#include "engine/equalize_file.h"
#include "support/engine_rig.h"

namespace twiddle::test {
namespace {

/// Delays stereo sound, and then applies `shape` to each sample.
class ShapingDelay final : public Stage {
public:
  ShapingDelay(size_t frames, float (*shape)(float)) : line_(2 * frames), shape_(shape) {}

  void process(std::span<float> frames) noexcept override {
    for (float& sample : frames) {
      line_.push_back(sample);
      sample = shape_(line_.front());
      line_.pop_front();
    }
  }
  size_t delay_frames() const noexcept override { return line_.size() / 2; }

private:
  std::deque<float> line_;
  float (*shape_)(float);
};

TEST(Chain, RunsItsStagesInOrderAndAnAlignedRunKeepsLengthAndTiming) {
  for (const size_t frame_count : {1, 100, 5000}) {
    Chain chain({}, {std::make_shared<ShapingDelay>(300, [](float x) { return 2 * x; }),
                     std::make_shared<ShapingDelay>(45, [](float x) { return x * x; })});
    EXPECT_EQ(chain.delay_frames(), 345U);
    std::vector<float> sound = white_noise(2 * frame_count, 1);
    std::vector<float> wanted;
    wanted.reserve(sound.size());
    for (const float sample : sound) wanted.push_back(4 * sample * sample);

    AlignedRun run(chain);
    std::vector<float> got;
    const auto take = [&](std::span<const float> frames) { got = joined(got, frames); };
    std::mt19937 random(1);
    for (std::span<float> left = sound; !left.empty();) {
      const size_t count = std::min<size_t>(left.size(), 2 * (random() % 200));
      take(run.process(left.first(count)));
      left = left.subspan(count);
    }
    run.finish(128, take);
    EXPECT_EQ(got, wanted) << frame_count;
  }
}

using ChainInUse = EngineRig;

TEST_F(ChainInUse, PlaybackAndAFileJobGiveTheSameSound) {
  const Preset preset{.steps = {Band{.frequency_hz = 900, .gain_db = -9, .q = 2}}};
  const std::string file = files_.sound("noise.wav", {white_noise(2 * 24000, 1), 48000, 2});
  equalize_file({{.input = file, .output = files_.path("out.wav")}, {.preset = preset}}, [](auto) {});
  engine_.set_equalizer({.preset = preset, .headroom = false});
  ASSERT_TRUE(play(file));
  EXPECT_LT(
      decibels(relative_error(devices_->pull_output(24000), read_sound(files_.path("out.wav")).samples)),
      -110);
}

TEST_F(ChainInUse, TheDelayThatIsToldIsTheDelayThatIsHeard) {
  std::vector<float> click(48000);
  click[0] = 0.5F;
  engine_.set_equalizer(
      {.preset = {.steps = {Band{.frequency_hz = 900, .gain_db = -3, .q = 2}}}, .phase = Phase::kLinear});
  ASSERT_TRUE(play(files_.sound("click.wav", {click})));
  const std::vector<float> heard = channel_of(devices_->pull_output(24000), 0, 2);
  const auto peak_frame = std::ranges::max_element(heard) - heard.begin();
  EXPECT_GT(peak_frame, 0);
  EXPECT_NEAR(engine_.state().delay_seconds * 48000, peak_frame, 0.5);
}

}  // namespace
}  // namespace twiddle::test
