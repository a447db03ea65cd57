#include <gtest/gtest.h>

#include "audio/pipewire/filter_cycle.h"
#include "engine/system_chain.h"
#include "realtime/watch.h"
#include "support/process.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

/// Our node, with the test in the place of PipeWire's graph.
struct DrivenNode {
  explicit DrivenNode(const EqSettings& settings, size_t channel_count = 1, bool fades_in = false)
      : channels(channel_count),
        chain(std::make_shared<SystemChain>(SoundLayout(48000, default_speakers(channels)), settings,
                                            std::make_shared<Wakeup>())),
        cycle(chain, {48000, channels}, fades_in) {}

  void run(std::span<const float> in, std::span<float> out) {
    cycle.run(in, out, clock);
    clock.position += out.size() / channels;
  }

  std::vector<float> play(std::vector<float> samples, size_t quantum = 480) {
    for (size_t at = 0; at < samples.size(); at += quantum) {
      const std::vector<float> in(&samples[at], &samples[at] + std::min(quantum, samples.size() - at));
      run(in, std::span(samples).subspan(at, in.size()));
    }
    return samples;
  }

  void await_design() const {
    ASSERT_TRUE(eventually([&] { return chain->eq_state().is_current; }));
  }

  size_t channels;
  std::shared_ptr<SystemChain> chain;
  pipewire::FilterCycle cycle;
  pipewire::FilterCycle::Clock clock{.id = 1, .rate_hz = 48000};
};

EqSettings cut_at_200_hz(double gain_db, Phase phase = Phase::kMinimum) {
  return {.preset = {.steps = {Band{.frequency_hz = 200, .gain_db = gain_db, .q = 2}}}, .phase = phase};
}

TEST(PipeWireCycle, IsCleanThroughChangesOfQuantumCurveAndRate) {
  for (const size_t channels : {1, 2, 8}) {
    DrivenNode node(cut_at_200_hz(-9), channels, true);
    const std::vector<float> noise = white_noise(8192 * channels, 1);
    std::vector<float> out(noise.size());
    std::mt19937 random(1);
    for (int round = 0; round < 6; ++round) {
      node.chain->set_overheard(round % 2 == 0);
      node.chain->set_equalizer(cut_at_200_hz(-round, round % 3 == 1 ? Phase::kLinear : Phase::kMinimum));
      if (round == 3) node.chain->set_rate(node.clock.rate_hz = 44100);
      if (round == 5) node.cycle.fade_out();
      pause_seconds(0.03);
      const Offences offences = watch([&] {
        for (int call = 0; call < 30; ++call) {
          const size_t count = (1 + random() % 8192) * channels;
          node.run(std::span(noise).first(call % 10 == 9 ? 0 : count), std::span(out).first(count));
        }
      });
      EXPECT_EQ(offences.total(), 0U) << channels << " channels, round " << round;
    }
  }
}

TEST(PipeWireCycle, TheQuantumDoesNotChangeTheSound) {
  const std::vector<float> noise = white_noise(30000, 2);
  for (const Phase phase : {Phase::kMinimum, Phase::kLinear}) {
    const std::vector<float> usual = DrivenNode(cut_at_200_hz(-9, phase)).play(noise, 1024);
    for (const size_t quantum : {32, 941, 8192})
      EXPECT_LT(decibels(relative_error(DrivenNode(cut_at_200_hz(-9, phase)).play(noise, quantum), usual)),
                -110);
  }
}

TEST(PipeWireCycle, ReportsTheDelayThatAClickHasAndRestsOnlyAfterItsEnd) {
  for (const Phase phase : {Phase::kMinimum, Phase::kLinear}) {
    DrivenNode node(cut_at_200_hz(-9, phase));
    std::vector<float> heard = node.play({0.5F});
    while (!node.cycle.news().is_at_rest && heard.size() < 480000)
      heard = joined(heard, node.play(std::vector<float>(480)));
    EXPECT_NEAR(std::ranges::max_element(heard) - heard.begin(), node.chain->delay_seconds() * 48000, 0.5);
    EXPECT_NEAR(decibels(std::abs(response_at(heard, 200)) / 0.5), -9, 0.02);
    EXPECT_LT(heard.size(), 3 * 48000U);
  }
}

TEST(PipeWireCycle, ACurveThatCameDuringSleepHoldsFromTheFirstSample) {
  DrivenNode node({});
  node.play(joined(sine(1000, -6, 0.1), std::vector<float>(48000)));
  ASSERT_TRUE(node.cycle.news().is_at_rest);
  node.chain->set_equalizer({.preset = {.steps = {Preamp{.gain_db = -20}}}});
  node.await_design();
  EXPECT_LT(decibels(relative_error(node.play(sine(1000, -6, 0.1)), sine(1000, -26, 0.1))), -100);
}

TEST(PipeWireCycle, TheCurveStaysAtItsFrequencyAtAnotherRate) {
  DrivenNode node(cut_at_200_hz(-9));
  node.chain->set_rate(96000);
  node.await_design();
  const std::vector<float> heard = node.play(sine(200, -6, 1, 96000));
  EXPECT_NEAR(tone_level_db(std::span(heard).last(48000), 200, 96000), -15, 0.02);
}

TEST(PipeWireCycle, TakesOverAndLetsGoWithoutAClick) {
  DrivenNode node(cut_at_200_hz(-9), 1, true);
  const std::vector<float> tone = sine(200, -6, 0.5);
  std::vector<float> heard = node.play(joined(std::vector<float>(4800), std::span(tone).subspan(60)));
  node.cycle.fade_out();
  heard = joined(heard, node.play(tone));
  EXPECT_TRUE(node.cycle.news().has_faded_out);
  EXPECT_LT(loudest_click_db(heard), -80);
}

TEST(PipeWireCycle, CountsACycleThatWasMissedInSoundButNotInSleep) {
  DrivenNode node({});
  for (const double level_db : {-6, -1000}) {
    node.play(sine(200, level_db, 2));
    node.clock.position += 480;
    node.play(sine(200, level_db, 0.1));
    EXPECT_EQ(node.cycle.news().dropouts, 1U);
  }
}

}  // namespace
}  // namespace twiddle::test
