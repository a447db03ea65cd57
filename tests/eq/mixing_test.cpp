#include <fmt/core.h>
#include <gtest/gtest.h>

#include <map>

#include "eq/equalizer.h"
#include "formats/presets/preset_resolver.h"
#include "support/scratch.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

constexpr size_t kMixFrames = 3000;

/// Writes a random preset line by line, and does to the sound what each line says, sample by sample.
class PlainRecipe {
public:
  PlainRecipe(unsigned seed, const std::vector<float>& stereo, const Scratch& files) : random_(seed) {
    for (size_t i = 0; i < stereo.size(); ++i) sound_[i % 2 == 0 ? "L" : "R"].push_back(stereo[i]);
    taps_ = white_noise(90, seed, 0.2F);
    response_path_ = files.sound("room.wav", {taps_});
    for (int line = 0; line < 14; ++line) add_line();
  }

  const std::string& text() const { return text_; }

  std::vector<float> stereo() {
    std::vector<float> frames(2 * kMixFrames);
    for (size_t i = 0; i < frames.size(); ++i)
      frames[i] = static_cast<float>(sound_[i % 2 == 0 ? "L" : "R"][i / 2]);
    return frames;
  }

private:
  std::string any_name() { return std::next(sound_.begin(), random_() % sound_.size())->first; }

  void add_line() {
    const double value = 0.1 + 0.01 * (random_() % 80);
    switch (random_() % 8) {
      case 0: chosen_ = {any_name()}; return write("Channel: {}", chosen_[0]);
      case 1:
        chosen_.clear();
        for (const auto& [name, samples] : sound_) chosen_.push_back(name);
        return write("Channel: all");
      case 2: write("Preamp: {} dB", 20 * std::log10(value)); return filter({value}, 0);
      case 3: write("Delay: 2 samples"); return filter({0, 0, 1}, 0);
      case 4: write("Convolution: {}", response_path_); return filter({taps_.begin(), taps_.end()}, 0);
      case 5: write("Filter: ON IIR Order 1 Coefficients 1 0.3 1 {}", -value); return filter({1, 0.3}, value);
      default: return copy(value);
    }
  }

  void copy(double factor) {
    auto after = sound_;
    text_ += "Copy:";
    for (const char* target : {random_() % 2 == 0 ? "L" : "X", random_() % 2 == 0 ? "R" : "Y"}) {
      const std::string first = any_name();
      const std::string second = any_name();
      text_ += fmt::format(" {}={}+{}*{}", target, first, -factor, second);
      after[target].resize(kMixFrames);
      for (size_t n = 0; n < kMixFrames; ++n)
        after[target][n] = sound_[first][n] - factor * sound_[second][n];
    }
    text_ += '\n';
    sound_ = after;
  }

  void filter(const std::vector<double>& taps, double feedback) {
    for (const std::string& name : chosen_) {
      const std::vector<double> in = sound_[name];
      double previous = 0;
      for (size_t n = 0; n < kMixFrames; ++n) {
        previous *= feedback;
        for (size_t k = 0; k < taps.size() && k <= n; ++k) previous += taps[k] * in[n - k];
        sound_[name][n] = previous;
      }
    }
  }

  template <class... Values>
  void write(fmt::format_string<Values...> format, Values&&... values) {
    (text_ += fmt::format(format, std::forward<Values>(values)...)) += '\n';
  }

  std::mt19937 random_;
  std::map<std::string, std::vector<double>> sound_;
  std::vector<std::string> chosen_{"L", "R"};
  std::vector<float> taps_;
  std::string response_path_;
  std::string text_ = "Preamp: 0 dB\n";
};

EqDesign stereo_design(const std::string& text, EqSettings settings = {.headroom = false},
                       EqDesigner::Use use = EqDesigner::Use::kLive) {
  settings.preset = parse_preset(text, "eq.txt").preset;
  return StreamDesigner({}, use).design(settings);
}

std::vector<float> mixed(const EqDesign& design, std::vector<float> stereo) {
  Equalizer({48000, 2}, design.filters, {}).process(stereo);
  return stereo;
}

TEST(Mixing, RandomPresetsNullAgainstThePlainRecipe) {
  const std::vector<float> noise = white_noise(2 * kMixFrames, 7);
  const Scratch files;
  for (unsigned seed = 0; seed < 40; ++seed) {
    PlainRecipe recipe(seed, noise, files);
    const EqDesigner::Use use = seed % 2 == 0 ? EqDesigner::Use::kLive : EqDesigner::Use::kFile;
    const std::vector<float> heard = mixed(stereo_design(recipe.text(), {.headroom = false}, use), noise);
    const std::vector<float> wanted = recipe.stereo();
    EXPECT_LT(decibels(relative_error(std::span<const float>(heard), std::span(wanted))), -100)
        << recipe.text();
  }
}

TEST(Mixing, ASwapIsExact) {
  EXPECT_EQ(mixed(stereo_design("Copy: L=R R=L"), {0.1F, 0.7F, -0.3F, 0.2F}),
            (std::vector{0.7F, 0.1F, 0.2F, -0.3F}));
}

TEST(Mixing, HeadroomCountsEveryPathWhateverItsSign) {
  EXPECT_NEAR(stereo_design("Copy: L=L+-1.0*R\nPreamp: 1 dB", {}).report.headroom_db, 7.02, 0.01);
  EXPECT_NEAR(stereo_design("Copy: X=L\nCopy: L=L+-0.5*X", {}).report.headroom_db, 0, 0.01);
}

TEST(Mixing, ABandOnAllChannelsIsDraggedWithoutRebuildingTheMix) {
  StreamDesigner designer({}, EqDesigner::Use::kLive);
  const auto room_with = [&](int gain_db) {
    const std::string text = fmt::format(
        "Preamp: {0} dB\nFilter: ON PK Fc 90 Hz Gain {0} dB Q 1\nCopy: X=R\nChannel: X\nDelay: 1 ms\nCopy: "
        "L=L+X",
        gain_db);
    return designer.design({parse_preset(text, "eq.txt").preset}).filters.room;
  };
  const FirBank first = room_with(3);
  EXPECT_EQ(room_with(-7), first);
}

TEST(Mixing, InLinearPhaseAllPathsAreEquallyLate) {
  const EqDesign design = stereo_design("Copy: X=R\nChannel: X\nFilter: ON LP Fc 3000 Hz\nCopy: L=L+X",
                                        {.phase = Phase::kLinear, .headroom = false});
  const FirMatrix whole = design.filters.wet();
  ASSERT_GT(design.report.delay_frames, 0);
  for (const std::vector<float>& taps : {whole.at(0, 0), whole.at(0, 1), whole.at(1, 1)}) {
    EXPECT_EQ(std::ranges::max_element(taps) - taps.begin(), design.report.delay_frames);
  }
}

TEST(Mixing, LinearPhaseKeepsTheGainOfASumWithItsOwnSource) {
  const std::string text = "Copy: X=L\nChannel: X\nFilter: ON LP Fc 100 Hz\nCopy: L=L+-1.0*X";
  EXPECT_NEAR(stereo_design(text, {.phase = Phase::kLinear}).report.curves[0].gain_db_at(50),
              stereo_design(text).report.curves[0].gain_db_at(50), 0.01);
  const EqDesign middle =
      stereo_design("Copy: M=L+R S=L+-1.0*R\nChannel: M\nFilter: ON LP Fc 900 Hz\nCopy: L=M+S R=M+-1.0*S",
                    {.phase = Phase::kLinear});
  EXPECT_GT(middle.report.delay_frames, 0);
  EXPECT_TRUE(middle.report.warnings.empty());
}

TEST(Mixing, SilenceIsNotMadeInSilence) {
  EXPECT_CONTAINS(stereo_design("Copy: C=L+R L=0 R=0").report.warnings.at(0), "the result is silence");
}

TEST(Mixing, AChangeOfTheMixDoesNotClick) {
  std::vector<float> heard(96000);
  insert_channel(sine(200, -3, 1), 2, 0, heard);
  Equalizer equalizer({48000, 2}, stereo_design("Preamp: 0 dB").filters, {});
  equalizer.process(std::span(heard).first(48000));
  equalizer.change_to(stereo_design("Copy: L=R R=L").filters);
  equalizer.process(std::span(heard).subspan(48000));
  std::vector<float> right(48000);
  extract_channel(heard, 2, 1, right);
  EXPECT_LT(loudest_click_db(right), -80);
  EXPECT_NEAR(tone_level_db(std::span(right).subspan(36000), 200), -3, 0.01);
}

TEST(Mixing, LinesThatReachNoChannelAreNamed) {
  const Preset preset = parse_preset("Channel: L R\nPreamp: -3 dB\nCopy: LFE=SL", "eq.txt").preset;
  const EqReport report = StreamDesigner({48000, {"C"}}, EqDesigner::Use::kFile).design({preset}).report;
  ASSERT_EQ(report.warnings.size(), 1);
  EXPECT_CONTAINS(report.warnings[0], "L R SL reach no channel");
}

TEST(Mixing, AMixThatGrowsWithoutEndIsRefused) {
  std::string text;
  for (int i = 0; i < 200; ++i) text += "Copy: L=1000*L+1000*R R=1000*L+1000*R\n";
  EXPECT_CONTAINS(error_from([&] { stereo_design(text); }), "more than 200 dB");
}

}  // namespace
}  // namespace twiddle::test
