#include "eq/equalizer.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "eq/sliders.h"
#include "formats/presets/preset_reader.h"
#include "support/scratch.h"
#include "support/signals.h"

namespace twiddle::test {
namespace {

using Gain = std::complex<double>;

Preset preset_of(const std::string& text) {
  return parse_preset(text, "test.txt").preset;
}

EqDesign design_of(const EqSettings& settings, double rate_hz = 48000) {
  return EqDesigner(rate_hz, {"C"}, EqDesigner::Use::kFile).design(settings);
}

std::vector<float> through(const EqDesign& design, std::vector<float> samples, double rate_hz = 48000) {
  Equalizer({rate_hz, 1}, design.filters, {}).process(samples);
  return samples;
}

std::vector<float> impulse_response(const EqSettings& settings, double rate_hz = 48000) {
  const EqDesign design = design_of(settings, rate_hz);
  std::vector<float> impulse(design.filters.room->at(0, 0).size() + design.filters.tone->at(0, 0).size());
  impulse[0] = 1;
  return through(design, impulse, rate_hz);
}

/// The Cookbook's filters are analogue prototypes under the bilinear transform; this evaluates those.
struct Prototype {
  std::string line;
  double corner_hz;
  Gain (*gain)(Gain s);

  Gain at(double hz, double rate_hz) const {
    return gain({0, std::tan(kTurn / 2 * hz / rate_hz) / std::tan(kTurn / 2 * corner_hz / rate_hz)});
  }
};

// A gain of 12.0412 dB makes the Cookbook's A equal to 2.
const std::vector<Prototype> kPrototypes{
    {"PK Fc 31 Hz Gain 12.0412 dB Q 8", 31,
     [](Gain s) { return (s * s + s * 2.0 / 8.0 + 1.0) / (s * s + s / 16.0 + 1.0); }},
    {"LSC Fc 100 Hz Gain 12.0412 dB Q 1", 100,
     [](Gain s) { return 2.0 * (s * s + s * std::sqrt(2) + 2.0) / (2.0 * s * s + s * std::sqrt(2) + 1.0); }},
    {"HSC Fc 900 Hz Gain 12.0412 dB Q 1", 900,
     [](Gain s) { return 2.0 * (2.0 * s * s + s * std::sqrt(2) + 1.0) / (s * s + s * std::sqrt(2) + 2.0); }},
    {"LPQ Fc 2000 Hz Q 2", 2000, [](Gain s) { return 1.0 / (s * s + s / 2.0 + 1.0); }},
    {"HP Fc 80 Hz", 80, [](Gain s) { return s * s / (s * s + s * std::sqrt(2) + 1.0); }},
    {"HP1 Fc 80 Hz", 80, [](Gain s) { return s / (s + 1.0); }},
    {"LP1 Fc 800 Hz", 800, [](Gain s) { return 1.0 / (s + 1.0); }},
    {"BP Fc 500 Hz Q 2", 500, [](Gain s) { return s / 2.0 / (s * s + s / 2.0 + 1.0); }},
    {"NO Fc 500 Hz", 500, [](Gain s) { return (s * s + 1.0) / (s * s + s / 30.0 + 1.0); }},
    {"AP Fc 500 Hz Q 2", 500, [](Gain s) { return (s * s - s / 2.0 + 1.0) / (s * s + s / 2.0 + 1.0); }},
};

TEST(Equalizer, EveryTypeHasItsPrototypesGainAndPhaseWithNoDelay) {
  for (const double rate_hz : {8000, 44100, 384000}) {
    for (const Prototype& prototype : kPrototypes) {
      const std::vector<float> response =
          impulse_response({preset_of("Filter: ON " + prototype.line), Phase::kMinimum, false}, rate_hz);
      for (const double hz : {20.0, 31.0, 105.0, 490.0, 3100.0}) {
        EXPECT_LT(decibels(std::abs(response_at(response, hz, rate_hz) - prototype.at(hz, rate_hz))), -100)
            << prototype.line << " at " << hz << "/" << rate_hz;
      }
    }
  }
}

TEST(Equalizer, ALowShelfPastHalfTheRateIsItsGainEverywhere) {
  for (const char* shelf : {"LS Fc 19000 Hz", "LSC Fc 30000 Hz"}) {
    const EqSettings settings{preset_of(fmt::format("Filter: ON {} Gain -9 dB Q 0.7", shelf))};
    for (const double hz : {100.0, 15000.0})
      EXPECT_NEAR(decibels(std::abs(response_at(impulse_response(settings), hz))), -9, 0.001);
    EXPECT_TRUE(design_of(settings).report.warnings.empty());
  }
}

TEST(Equalizer, SteepCutsAreButterworthFilters) {
  for (int order = 2; order <= 16; order += 2) {
    const std::vector<float> response = impulse_response(
        {{.steps = {Band{.type = FilterType::kLowCut, .frequency_hz = 100, .cut_order = order}}}});
    for (const double hz : {75.0, 100.0, 140.0}) {
      EXPECT_NEAR(decibels(std::abs(response_at(response, hz))),
                  -10 * std::log10(1 + std::pow(100 / hz, 2 * order)), 0.01);
    }
  }
}

TEST(Equalizer, LinearPhaseIsSymmetricAboutItsDelayWithTheSameGain) {
  const EqSettings settings{preset_of("Filter: ON " + kPrototypes[1].line), Phase::kLinear, false};
  const double delay_frames = design_of(settings).report.delay_frames;
  const std::vector<float> response = impulse_response(settings);
  for (const double hz : {20.0, 100.0, 5000.0}) {
    const Gain gain = response_at(response, hz) * std::polar(1.0, kTurn * hz * delay_frames / 48000);
    EXPECT_NEAR(decibels(gain.real()), decibels(std::abs(kPrototypes[1].at(hz, 48000))), 0.01);
    EXPECT_LT(decibels(gain.imag()), -100);
  }
}

TEST(Equalizer, GraphicCurvesAreStraightOverLogFrequency) {
  const std::vector<float> response =
      impulse_response({preset_of("GraphicEQ: 25 6; 100 -6; 1000 0"), Phase::kMinimum, false});
  for (const auto& [hz, gain_db] :
       std::vector<GainPoint>{{20, 6}, {25, 6}, {50, 0}, {100, -6}, {316.23, -3}, {19000, 0}}) {
    EXPECT_NEAR(decibels(std::abs(response_at(response, hz))), gain_db, 0.1);
  }
}

TEST(Equalizer, AnImpulseResponseOfAnotherRateKeepsItsGain) {
  const auto file = std::make_shared<ImpulseResponse>(ImpulseResponse{"", 44100, {{0.5F, 0.25F}}});
  const std::vector<float> response = impulse_response({{.steps = {Convolution{file}}}}, 96000);
  for (const double hz : {20.0, 1000.0, 18000.0}) {
    EXPECT_NEAR(decibels(std::abs(response_at(response, hz, 96000))),
                decibels(std::abs(response_at(file->channels[0], hz, 44100))), 0.01);
  }
}

TEST(Equalizer, HeadroomIsTheCurvesHighestPoint) {
  EXPECT_NEAR(
      design_of({preset_of("Preamp: -2 dB\nFilter: ON PK Fc 7013 Hz Gain 9 dB Q 50")}).report.headroom_db, 7,
      0.02);
}

TEST(Equalizer, AChangeIsWholeWithin20MsAndDoesNotClick) {
  EqDesigner designer(48000, {"C"}, EqDesigner::Use::kLive);
  const EqSettings cut{preset_of("Filter: ON PK Fc 200 Hz Gain -20 dB Q 10")};
  const std::vector<float> tone = sine(200, 0, 2);
  std::vector<float> heard = tone;
  Equalizer equalizer({48000, 1}, designer.design({}).filters, {});
  equalizer.process(std::span(heard).first(48000));
  equalizer.change_to(designer.design(cut).filters);
  equalizer.process(std::span(heard).subspan(48000));
  EXPECT_LT(decibels(relative_error(std::span(heard).subspan(48960),
                                    std::span<const float>(through(design_of(cut), tone)).subspan(48960))),
            -90);
  EXPECT_LT(loudest_click_db(heard), -80);
}

TEST(Equalizer, ANanCountsAsOneSilentSample) {
  const EqDesign design = design_of({preset_of("Filter: ON " + kPrototypes[0].line)});
  std::vector<float> spoiled = sine(440, -6, 0.1);
  spoiled[0] = NAN;
  EXPECT_EQ(through(design, spoiled), through(design, sine(440, -6, 0.1)));
}

TEST(Equalizer, RefusesAFilterThatRingsTooLong) {
  EXPECT_CONTAINS(error_from([] { design_of({preset_of("Filter: ON PK Fc 1 Hz Gain 30 dB Q 900")}); }),
                  "rings for more than");
}

TEST(Sliders, TheCurvePassesThroughEverySlider) {
  std::mt19937 random(1);
  for (const size_t count : {10, 31}) {
    std::vector<double> gains_db(count);
    for (double& gain_db : gains_db) gain_db = std::uniform_real_distribution(-12.0, 12.0)(random);
    Preset preset;
    set_slider_gains(preset, gains_db, 44100);
    const std::vector<float> response = impulse_response({preset, Phase::kMinimum, false}, 44100);
    for (size_t i = 0; i < count; ++i)
      EXPECT_NEAR(decibels(std::abs(response_at(response, slider_frequencies_hz(count)[i], 44100))),
                  gains_db[i], 0.01);
  }
}

}  // namespace
}  // namespace twiddle::test
