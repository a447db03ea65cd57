#include "base/typed_number.h"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace twiddle::test {
namespace {

const TypedQuantity kGainField{"dB", -60, 60};
const TypedQuantity kFrequencyField{"Hz", 1, 96000};
const TypedQuantity kSecondsField{"s", 0.5, 64};
const TypedQuantity kLengthField{"", 16, 1048576};

void expect_typed(const TypedQuantity& field, std::initializer_list<std::pair<const char*, double>> cases) {
  for (const auto& [text, value] : cases)
    EXPECT_DOUBLE_EQ(parse_typed_number(text, field).value_or(NAN), value) << text;
}

void expect_refused(const TypedQuantity& field, std::initializer_list<const char*> texts) {
  for (const char* text : texts) EXPECT_EQ(parse_typed_number(text, field), std::nullopt) << text;
}

TEST(TypedNumber, TakesSignsAndEitherDecimalMark) {
  expect_typed(kGainField, {{"1,5", 1.5},
                            {"1.5", 1.5},
                            {"+3", 3},
                            {"-1,5", -1.5},
                            {"\u22126", -6},
                            {" - 4 ", -4},
                            {",5", 0.5},
                            {"-.5", -0.5},
                            {"7.", 7},
                            {"1e1", 10},
                            {"25E-1", 2.5},
                            {"100", 100}});
  EXPECT_FALSE(std::signbit(parse_typed_number("-0", kGainField).value_or(-1)));
}

TEST(TypedNumber, TakesTheUnitAndItsMultiples) {
  expect_typed(kGainField, {{"3 dB", 3}, {"-3db", -3}, {"3\u00A0DB ", 3}});
  expect_typed(
      kFrequencyField,
      {{"440hz", 440}, {"2.5 kHz", 2500}, {"2,5k", 2500}, {"2k5", 2500}, {"2K05 Hz", 2050}, {"12 k", 12000}});
  expect_typed(kSecondsField, {{"2 ms", 0.002}, {"3s", 3}, {"1 min", 60}});
  expect_typed(kLengthField, {{"48k", 48000}, {"44k1", 44100}});
  expect_typed({"%", 0, 95}, {{"50%", 50}, {"50 %", 50}});
  expect_typed({"¢", 0.1, 10}, {{"±2 ¢", 2}, {"3 cents", 3}});
  expect_typed({"dB SPL", 20, 160}, {{"94 dB", 94}, {"94 dB SPL", 94}});
  expect_typed({std::nullopt, 0, 250}, {{"124", 124}, {"124 dB", 124}, {"124 dB SPL", 124}});
}

TEST(TypedNumber, ACommaGroupsThousandsOnlyWhereTheFieldHasThem) {
  expect_typed(kFrequencyField, {{"48,000", 48000},
                                 {"44 100", 44100},
                                 {"44\u202F100 Hz", 44100},
                                 {"44'100", 44100},
                                 {"2,500.0", 2500},
                                 {"2.500,5", 2500.5},
                                 {"1 000,125", 1000.125},
                                 {"100,000", 100000},
                                 {"440,125", 440.125},
                                 {"2,500 kHz", 2500},
                                 {"0,500", 0.5},
                                 {"82,41", 82.41},
                                 {"82.407", 82.407}});
  expect_typed(kLengthField, {{"1,048,576", 1048576}, {"1.048.576", 1048576}});
  expect_typed(kGainField, {{"1,500", 1.5}, {"3,000", 3}});
  expect_typed(kSecondsField, {{"1,500", 1.5}, {"1,500 ms", 1.5}});
}

TEST(TypedNumber, RefusesAWrongUnitAndNonsense) {
  expect_refused(kGainField, {"",       " ",    "-",   ".",   "dB",    "3 Hz", "3k",  "50%", "loud",
                              "3 dB 4", "--3",  "+-3", "3-",  "1+2",   "*2",   "±3",  "1 5", "1,5,0",
                              "1.2.3",  "1..2", "nan", "inf", "1e999", "1e",   "0x10"});
  expect_refused(kFrequencyField, {"3 dB", "k", "k5", "2kk", "2.5k5", "2k5k", "2k 5", "44 10", "4 4100",
                                   "1,000 000", "2 ms", "1e308k"});
  expect_refused(kLengthField, {"4096 Hz"});
}

TEST(TypedNumber, AnyTextGivesAFiniteNumberOrNothing) {
  std::mt19937 random(1);
  const std::string_view keys = "0011223459.,' +-ekhz\xE2\x88";
  int taken = 0;
  for (int round = 0; round < 20000; ++round) {
    std::string text(random() % 9, ' ');
    for (char& key : text) key = keys[random() % keys.size()];
    const std::optional<double> value = parse_typed_number(text, kFrequencyField);
    ASSERT_TRUE(std::isfinite(value.value_or(0))) << text;
    taken += value ? 1 : 0;
  }
  EXPECT_GT(taken, 1000);
}

TEST(TypedNumber, TheUnitComesFromTheFormat) {
  EXPECT_EQ(unit_in_format("%.5g Hz"), "Hz");
  EXPECT_EQ(unit_in_format("%+.1f dB/oct"), "dB/oct");
  EXPECT_EQ(unit_in_format("±%.1f ¢"), "¢");
  EXPECT_EQ(unit_in_format("%.1f %%"), "%");
  EXPECT_EQ(unit_in_format("%.0f"), "");
  EXPECT_EQ(unit_in_format("not set"), std::nullopt);
  EXPECT_EQ(typing_advice(kGainField), "Not changed. Type a number from -60 to 60 dB.");
  EXPECT_EQ(typing_advice(kLengthField), "Not changed. Type a number from 16 to 1048576.");
}

}  // namespace
}  // namespace twiddle::test
