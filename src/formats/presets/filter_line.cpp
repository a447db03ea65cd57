#include "formats/presets/filter_line.h"

#include <algorithm>
#include <cmath>

#include "base/scanner.h"
#include "eq/sections.h"

namespace twiddle {
namespace {

constexpr double kDefaultShelfSlope = 0.9;
constexpr double kDefaultNotchQ = 30;
constexpr double kHighestGroupedHz = 24000;

struct Spelling {
  std::string_view text;
  FilterType type;
  bool names_corner = false;
  int cut_order = 2;
};

/// Longer spellings come before those that they start with.
constexpr std::array<Spelling, 21> kSpellings{{
    {"pk", FilterType::kPeak},
    {"peq", FilterType::kPeak},
    {"modal", FilterType::kPeak},
    {"lsc", FilterType::kLowShelf},
    {"hsc", FilterType::kHighShelf},
    {"lsq", FilterType::kLowShelf},
    {"hsq", FilterType::kHighShelf},
    {"ls", FilterType::kLowShelf, true},
    {"hs", FilterType::kHighShelf, true},
    {"lp1", FilterType::kHighCut, false, 1},
    {"hp1", FilterType::kLowCut, false, 1},
    {"lpq", FilterType::kHighCut},
    {"hpq", FilterType::kLowCut},
    {"lp", FilterType::kHighCut},
    {"hp", FilterType::kLowCut},
    {"bp", FilterType::kBandPass},
    {"notch", FilterType::kNotch},
    {"no", FilterType::kNotch},
    {"all pass", FilterType::kAllPass},
    {"allpass", FilterType::kAllPass},
    {"ap", FilterType::kAllPass},
}};

struct FilterValues {
  std::optional<double> frequency_hz;
  std::optional<double> gain_db;
  std::optional<double> q;
  std::optional<double> width_octaves;
  std::optional<double> slope;
};

Spelling take_type(Scanner& scanner) {
  for (Spelling spelling : kSpellings) {
    if (!scanner.take_word(spelling.text)) continue;
    // In REW's "LS Q" and "Notch Q", the Q belongs to the name.
    if (Scanner ahead = scanner; ahead.take_word("q") && !ahead.at_number()) {
      scanner = ahead;
      spelling.names_corner = false;
    }
    return spelling;
  }
  throw LineError(fmt::format(
      "unknown filter type {}. Use PK, LSC, HSC, LS, HS, LP, HP, LPQ, HPQ, LP1, HP1, BP, NO, AP or IIR.",
      quoted_excerpt(scanner.rest().substr(0, scanner.rest().find(' ')))));
}

/// Takes "2500", "2.5 kHz", "2,500.0", "2.500,0", "2 500" and REW's "2.500".
double take_frequency_hz(Scanner& scanner, std::vector<std::string>& notes) {
  std::string numeral(scanner.take_numeral());
  while (scanner.at_number()) {
    const std::string_view group = scanner.take_numeral();
    if (std::min(group.find_first_not_of("0123456789"), group.size()) != 3)
      throw LineError("Fc needs one number");
    numeral += group;
  }
  const size_t last_mark = numeral.find_last_of(".,");
  const size_t first_mark = numeral.find_first_of(".,");
  const bool has_groups =
      first_mark != last_mark && numeral[first_mark] != numeral[last_mark] && last_mark == first_mark + 4;
  if (has_groups) numeral.erase(first_mark, 1);
  std::optional<double> hz = parse_number(numeral);
  if (!hz) throw LineError("Fc needs a frequency, such as Fc 100 Hz");

  if (scanner.take("khz") || scanner.take_word("k")) {
    *hz *= 1000;
  } else if (!has_groups && last_mark != std::string::npos && last_mark > 0 &&
             last_mark + 4 == numeral.size() && numeral.find('e') == std::string::npos) {
    if (*hz * 1000 <= kHighestGroupedHz) {
      hz = std::round(*hz * 1000);
    } else {
      notes.push_back(
          fmt::format("Fc {} is read as {:g} Hz; Equalizer APO would take it for thousands", numeral, *hz));
    }
  }
  if (scanner.take("h")) scanner.take("z");
  return kFilterRangeHz.require(*hz);
}

FilterValues take_values(Scanner& scanner, std::vector<std::string>& notes) {
  FilterValues values;
  const auto set_once = [](std::optional<double>& slot, double value) {
    if (slot) throw LineError("a value is given twice. Put each filter on a line of its own.");
    slot = value;
  };
  if (scanner.at_number()) {
    values.slope = scanner.take_number("the slope, in dB,", 0.1, 96) / 12;
    if (!scanner.take("db"))
      throw LineError("a number after the type must be a slope, such as 12dB; the frequency follows Fc");
    scanner.take("/oct");
  }
  while (true) {
    if (scanner.take("fc")) {
      set_once(values.frequency_hz, take_frequency_hz(scanner, notes));
    } else if (scanner.take("gain")) {
      set_once(values.gain_db, take_number(scanner, kFilterRangeDb));
      scanner.take("db");
    } else if (scanner.take("q")) {
      set_once(values.q, take_number(scanner, kFilterRangeQ));
    } else if (scanner.take("bw oct")) {
      set_once(values.width_octaves, take_number(scanner, kFilterRangeOctaves));
    } else if (scanner.take("t60 target")) {  // REW's record of how it chose the Q.
      scanner.take_number("T60 target", 0, 1e6);
      scanner.take("ms");
    } else {
      scanner.expect_end();
      return values;
    }
  }
}

Band take_coefficients(Scanner& scanner) {
  if (!scanner.take("order")) throw LineError("IIR needs Order and Coefficients");
  const double order = take_number(scanner, kIirOrderRange);
  if (order != std::floor(order) || !scanner.take("coefficients"))
    throw LineError("IIR needs a whole Order, then Coefficients");
  std::vector<double> values;
  while (!scanner.done()) values.push_back(take_number(scanner, kIirCoefficientRange));
  const size_t half = static_cast<size_t>(order) + 1;
  if (values.size() != 2 * half) {
    throw LineError(fmt::format("an IIR filter of order {:g} needs {} coefficients, not {}", order, 2 * half,
                                values.size()));
  }
  Band band{.type = FilterType::kCoefficients,
            .numerator = {values.begin(), values.begin() + half},
            .denominator = {values.begin() + half, values.end()}};
  require_stable(band);
  return band;
}

/// Gives the shelf its Q and moves its frequency to the centre, which says the same at every rate.
void shape_shelf(Band& band, const FilterValues& values, bool names_corner) {
  const double slope = values.slope ? *values.slope
                       : values.q   ? shelf_slope(*values.q, band.gain_db)
                                    : kDefaultShelfSlope;
  if (values.slope || !values.q) band.q = shelf_q(slope, band.gain_db);
  if (!(band.q >= kFilterRangeQ.least && band.q <= kFilterRangeQ.most))
    throw LineError("no shelf of this gain has that slope. Use 12dB or less.");
  if (names_corner && (values.slope || values.q)) {
    const double ratio = std::pow(10.0, std::abs(band.gain_db) / (80 * slope));
    band.frequency_hz =
        Scanner::within("the shelf's centre, in Hz,",
                        band.frequency_hz * (band.type == FilterType::kLowShelf ? ratio : 1 / ratio),
                        kFilterRangeHz.least, kFilterRangeHz.most);
  }
}

FilterLine take_filter(Scanner& scanner, ShelfReading shelf_reading) {
  if (scanner.take_word("none")) return {};
  if (scanner.take_word("iir")) return {.band = take_coefficients(scanner)};
  FilterLine line;
  const Spelling spelling = take_type(scanner);
  const FilterValues values = take_values(scanner, line.notes);
  Band band{.type = spelling.type, .cut_order = spelling.cut_order};
  if (!values.frequency_hz) throw LineError("the filter needs a frequency, such as Fc 100 Hz");
  band.frequency_hz = *values.frequency_hz;
  if (has_gain(band.type)) {
    if (!values.gain_db) throw LineError("the filter needs a gain, such as Gain -3 dB");
    band.gain_db = *values.gain_db;
  }
  if (values.slope && !is_shelf(band.type)) {
    line.notes.emplace_back("the slope is ignored, as in Equalizer APO: only shelves have one");
  }
  if (band.cut_order == 2)
    band.q = values.q.value_or(band.type == FilterType::kNotch ? kDefaultNotchQ : kButterworthQ);

  if (is_shelf(band.type)) {
    if (values.width_octaves)
      line.notes.emplace_back("BW Oct is ignored, as in Equalizer APO: give a shelf a Q or a slope");
    line.is_ambiguous_shelf = spelling.names_corner && values.q && !values.slope && band.gain_db != 0;
    shape_shelf(
        band, values,
        spelling.names_corner && !(line.is_ambiguous_shelf && shelf_reading == ShelfReading::kCentre));
  } else if (values.width_octaves && band.cut_order == 2) {
    band.width_octaves = values.width_octaves;
    band.q = kButterworthQ;
  } else if (!values.q && (band.type == FilterType::kPeak || band.type == FilterType::kAllPass)) {
    throw LineError("the filter needs a width, such as Q 1.4 or BW Oct 1");
  }
  line.band = std::move(band);
  return line;
}

}  // namespace

FilterLine parse_filter_line(std::string_view text, ShelfReading shelf_reading) {
  Scanner scanner(text);
  if (scanner.take_word("on")) return take_filter(scanner, shelf_reading);
  if (scanner.take_word("none")) return {};
  if (!scanner.take_word("off"))
    throw LineError("a filter starts with ON or OFF, as in Filter: ON PK Fc 100 Hz Gain -3 dB Q 1");
  try {
    FilterLine line = take_filter(scanner, shelf_reading);
    line.notes.clear();
    if (line.band) line.band->enabled = false;
    return line;
  } catch (const LineError&) {
    return {};  // Editors leave unused slots half filled, and a filter that is off changes no sound.
  }
}

void join_steep_cuts(std::vector<Step>& steps) {
  for (size_t first = 0; first < steps.size(); ++first) {
    Band* band = std::get_if<Band>(&steps[first]);
    if (band == nullptr || !is_cut(band->type) || band->cut_order != 2 || band->width_octaves) continue;
    for (int order = kSteepestCutOrder; order > 2; order -= 2) {
      const std::vector<double> qs = butterworth_qs(order);
      bool matches = first + qs.size() <= steps.size();
      for (size_t i = 0; matches && i < qs.size(); ++i) {
        const Band* next = std::get_if<Band>(&steps[first + i]);
        Band expected = *band;
        if (next != nullptr) expected.q = next->q;
        matches = next != nullptr && *next == expected && std::abs(expected.q - qs[i]) < 1e-8;
      }
      if (!matches) continue;
      band->cut_order = order;
      band->q = kButterworthQ;
      steps.erase(steps.begin() + first + 1, steps.begin() + first + qs.size());
      break;
    }
  }
}

}  // namespace twiddle
