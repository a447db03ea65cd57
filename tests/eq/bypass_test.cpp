#include <ebur128.h>
#include <gtest/gtest.h>

#include "eq/equalizer.h"
#include "formats/presets/preset_reader.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

using Frames = std::vector<float>;

/// Runs the audio thread's and the design thread's parts in turn.
class BypassRig {
public:
  explicit BypassRig(const std::string& preset, EqSettings settings = {}, const SoundLayout& layout = {})
      : layout_(layout),
        settings_(with(std::move(settings), preset)),
        designer_(layout.rate_hz, layout.speakers, EqDesigner::Use::kLive),
        equalizer_(layout, designer_.design(settings_).filters, {}) {}

  void set_bypassed(bool bypassed) {
    settings_.bypassed = bypassed;
    change();
  }

  void edit(const std::string& preset) {
    settings_ = with(settings_, preset);
    change();
  }

  Frames play(Frames frames) {
    const size_t block = 480 * layout_.channels;
    for (size_t at = 0; at < frames.size(); at += block) {
      equalizer_.process(std::span(frames).subspan(at, std::min(block, frames.size() - at)));
      follow_count += equalizer_.has_sound_to_follow() ? 1 : 0;
      equalizer_.follow_loudness();
    }
    return frames;
  }

  /// Of up to 3 s, by libebur128 with no gate.
  double lufs(std::span<const float> frames) const {
    const size_t count = frames.size() / layout_.channels;
    const auto window_ms = static_cast<unsigned long>(1000 * count / layout_.rate_hz);
    ebur128_state* state = ebur128_init(layout_.channels, std::lround(layout_.rate_hz), EBUR128_MODE_S);
    ebur128_add_frames_float(state, frames.data(), count);
    double loudness = 0;
    EXPECT_EQ(ebur128_loudness_window(state, window_ms, &loudness), EBUR128_SUCCESS);
    ebur128_destroy(&state);
    return loudness;
  }

  /// The gain that a short piece of sound meets.
  double gain_db(const Frames& frames) { return lufs(play(frames)) - lufs(frames); }

  size_t follow_count = 0;

private:
  static EqSettings with(EqSettings settings, const std::string& preset) {
    settings.preset = parse_preset(preset, "test.txt").preset;
    return settings;
  }

  void change() {
    ASSERT_TRUE(equalizer_.settle());
    equalizer_.change_to(designer_.design(settings_).filters);
  }

  SoundLayout layout_;
  EqSettings settings_;
  EqDesigner designer_;
  Equalizer equalizer_;
};

Frames centred_tone(double hz, double seconds, double level_db = -20) {
  const Frames tone = sine(hz, level_db, seconds);
  return stereo(tone, tone);
}

/// One second that loops: a bass note in the middle, a higher one on the left, and hiss apart in each
/// channel.
Frames bypass_programme(const SoundLayout& layout) {
  Frames frames = white_noise(layout.frames_in(1) * layout.channels, 1, 0.01F);
  // The oracle would count the hiss above 24 kHz, which nobody hears.
  if (layout.rate_hz > 48000) std::ranges::fill(frames, 0.0F);
  const Frames bass = sine(55, -14, 1, layout.rate_hz);
  const Frames voice = sine(440, -26, 1, layout.rate_hz);
  for (size_t i = 0; i < frames.size(); ++i)
    frames[i] += bass[i / layout.channels] + (i % layout.channels == 0 ? voice[i / layout.channels] : 0);
  return frames;
}

void expect_bypass_as_loud(const std::string& preset, const SoundLayout& layout = {},
                           Phase phase = Phase::kMinimum) {
  BypassRig rig(preset, {.phase = phase}, layout);
  const Frames second = bypass_programme(layout);
  for (int i = 0; i < 2; ++i) rig.play(second);
  const double equalized_lufs = rig.lufs(rig.play(second));
  rig.set_bypassed(true);
  for (int i = 0; i < 2; ++i) EXPECT_NEAR(rig.lufs(rig.play(second)), equalized_lufs, 0.3) << preset;
}

constexpr const char* kBassCut = "Filter: ON LSC Fc 300 Hz Gain -12 dB Q 0.7";

TEST(Bypass, IsAsLoudAsTheEqualizedSoundFromTheSwitchOn) {
  for (const char* preset :
       {kBassCut, "Filter: ON LSC Fc 100 Hz Gain 12 dB Q 0.7", "Filter: ON HSC Fc 1000 Hz Gain -15 dB Q 0.7",
        "Filter: ON PK Fc 57 Hz Gain -9 dB Q 4", "Channel: L\nPreamp: -20 dB",
        "Delay: 700 ms\nPreamp: -3 dB"})
    expect_bypass_as_loud(preset);
  expect_bypass_as_loud(kBassCut, {}, Phase::kLinear);
}

TEST(Bypass, CountsWhatMixedChannelsHaveInCommon) {
  for (const char* preset : {"Copy: L=0.5*L+0.5*R R=0.5*L+0.5*R", "Copy: L=0.5*L+-0.5*R R=0.5*R+-0.5*L",
                             "Copy: L=R", "Channel: R\nDelay: 7 ms\nChannel: all\nCopy: L=0.5*L+0.5*R"})
    expect_bypass_as_loud(preset);
}

TEST(Bypass, HoldsAtAnyRateAndWeighsTheSpeakers) {
  for (const double rate_hz : {8000, 44100, 192000}) expect_bypass_as_loud(kBassCut, {rate_hz, {"C"}});
  expect_bypass_as_loud("Channel: L R C\nPreamp: -20 dB", {48000, default_speakers(6)});
}

TEST(Bypass, MatchesPinkNoiseUntilSomethingHasPlayed) {
  Frames pink(48000);
  for (double hz = 20; hz < 20000; hz *= 1.06) pink = mixed(pink, sine(std::round(hz), -50, 1));
  pink = stereo(pink, pink);
  BypassRig equalized(kBassCut);
  equalized.play(pink);
  BypassRig rig(kBassCut, {.bypassed = true});
  EXPECT_NEAR(rig.gain_db(centred_tone(50, 0.2)), equalized.gain_db(pink), 0.2);
}

TEST(Bypass, FollowsANewSoundSlowlyAndAnEditWithinASecond) {
  BypassRig rig(kBassCut, {.bypassed = true});
  rig.play(centred_tone(50, 8));
  EXPECT_NEAR(rig.gain_db(centred_tone(4000, 0.5, -28)), -12, 0.5);
  rig.play(centred_tone(4000, 12, -28));
  EXPECT_NEAR(rig.gain_db(centred_tone(4000, 0.5, -28)), 0, 0.3);
  rig.edit("Preamp: -7 dB");
  rig.play(centred_tone(4000, 0.5));
  EXPECT_NEAR(rig.gain_db(centred_tone(4000, 0.5)), -7, 0.01);
}

TEST(Bypass, DoesNotPumpWithTheBeat) {
  BypassRig rig(kBassCut, {.bypassed = true});
  const std::array beats{centred_tone(50, 0.5, -12), centred_tone(4000, 0.5, -26)};
  std::vector<double> gains_db;
  for (size_t beat = 0; beat < 28; ++beat) gains_db.push_back(rig.gain_db(beats[beat % 2]));
  const auto [least_db, most_db] = std::minmax_element(gains_db.begin() + 16, gains_db.end());
  EXPECT_LT(*most_db - *least_db, 0.3);
}

TEST(Bypass, HoldsThroughSilenceAndFaintHiss) {
  BypassRig rig(kBassCut, {.bypassed = true});
  rig.play(centred_tone(50, 3, -50));
  rig.play(white_noise(size_t{2} * 48000 * 15, 1, 1e-4F));
  rig.play(Frames(96000));
  rig.follow_count = 0;
  rig.play(Frames(96000));
  EXPECT_EQ(rig.follow_count, 0U);
  EXPECT_NEAR(rig.gain_db(centred_tone(50, 0.2)), -12, 0.2);
}

TEST(Bypass, ListensOnlyWhileItIsOnAndForgetsWhatIsLongPast) {
  BypassRig rig(kBassCut, {.bypassed = true});
  rig.play(centred_tone(4000, 2));
  rig.set_bypassed(false);
  rig.follow_count = 0;
  rig.play(centred_tone(50, 30));
  EXPECT_EQ(rig.follow_count, 0U);
  rig.set_bypassed(true);
  EXPECT_NEAR(rig.gain_db(centred_tone(50, 0.2)), -12, 0.3);
}

TEST(Bypass, KeepsToItsLimitsOnALoneToneAndMatchesAPlainBoost) {
  const auto settled_gain_db = [](const std::string& preset) {
    BypassRig rig(preset, {.headroom = false, .bypassed = true});
    rig.play(centred_tone(1000, 3));
    return rig.gain_db(centred_tone(1000, 0.2));
  };
  EXPECT_NEAR(settled_gain_db("Filter: ON NO Fc 1000 Hz Q 10"), -20, 0.2);
  EXPECT_NEAR(settled_gain_db("Preamp: 18 dB"), 18, 0.01);
  // In pink noise, that band has so small a share that it adds less than 1.5 dB.
  EXPECT_NEAR(settled_gain_db("Preamp: -20 dB\nFilter: ON PK Fc 1000 Hz Gain 20 dB Q 40"), -7.25, 0.75);
}

TEST(Bypass, IsNoBoostWhileClippingIsAvoided) {
  const auto left_alone = [](double seconds) {
    const Frames tone = sine(1000, 0, seconds);
    return stereo(tone, Frames(tone.size()));
  };
  for (const bool headroom : {true, false}) {
    BypassRig rig("Copy: R=L", {.headroom = headroom, .bypassed = true});
    rig.play(left_alone(4));
    EXPECT_NEAR(rig.gain_db(left_alone(0.2)), headroom ? 0 : 3, 0.1);
  }
}

TEST(Bypass, SwitchesWithoutAClickAndIsAsLateAsTheEqualizedSound) {
  BypassRig rig(kBassCut, {.phase = Phase::kLinear}, {48000, {"C"}});
  const Frames tone = sine(50, -6, 2);
  rig.play(tone);
  const Frames equalized = rig.play(tone);
  rig.set_bypassed(true);
  const Frames bypassed = rig.play(tone);
  rig.set_bypassed(false);
  EXPECT_LT(decibels(relative_error(bypassed, equalized)), -30);
  EXPECT_LT(loudest_click_db(joined(joined(equalized, bypassed), rig.play(tone))), -80);
}

}  // namespace
}  // namespace twiddle::test
