#include "base/typed_number.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text.h"

namespace twiddle {
namespace {

constexpr std::string_view kDecimalDigits = "0123456789";

/// Another way to write a field's unit, in lower case and without spaces.
struct UnitSpelling {
  std::string_view unit;
  std::string_view typed;
  double scale = 1;
};

constexpr auto kUnitSpellings = std::to_array<UnitSpelling>({
    {"hz", "k", 1000}, {"hz", "khz", 1000}, {"hz", "hertz"},         {"db", "dbfs"},     {"dbspl", "db"},
    {"dbspl", "spl"},  {"db/oct", "db"},    {"db/oct", "db/octave"}, {"s", "ms", 0.001}, {"s", "sec"},
    {"s", "second"},   {"s", "seconds"},    {"s", "min", 60},        {"ms", "s", 1000},  {"¢", "c"},
    {"¢", "ct"},       {"¢", "cent"},       {"¢", "cents"},          {"%", "percent"},
});

std::string without_spaces(std::string text) {
  std::erase(text, ' ');
  return text;
}

double largest_size(const TypedQuantity& quantity) {
  return std::max(std::abs(quantity.least), std::abs(quantity.most));
}

/// How many of the field's unit make one of `typed`.
std::optional<double> scale_of_unit(std::string_view typed, const TypedQuantity& quantity) {
  const std::string unit = without_spaces(simplified(quantity.unit.value_or("")));
  if (typed.empty() || typed == unit) return 1;
  for (const UnitSpelling& spelling : kUnitSpellings) {
    if (quantity.unit ? spelling.unit == unit && spelling.typed == typed : spelling.unit == typed)
      return quantity.unit ? spelling.scale : 1;
  }
  // Elsewhere it is a slip of the finger, which would jump to the end of the range.
  if (typed == "k" && largest_size(quantity) >= 1000) return 1000;
  return std::nullopt;
}

bool is_all_digits(std::string_view text) {
  return text.find_first_not_of(kDecimalDigits) == std::string_view::npos;
}

/// The digits of "48000", "48,000" or "1 048 576". Nothing unless one kind of mark parts groups of three.
std::optional<std::string> ungrouped(std::string_view whole) {
  const size_t first_mark = whole.find_first_not_of(kDecimalDigits);
  std::string digits(whole.substr(0, first_mark));
  if (first_mark == std::string_view::npos) return digits;
  if (digits.empty() || digits.size() > 3 || digits[0] == '0') return std::nullopt;
  for (size_t at = first_mark; at < whole.size(); at += 4) {
    const std::string_view group = whole.substr(at + 1, 3);
    if (whole[at] != whole[first_mark] || group.size() != 3 || !is_all_digits(group)) return std::nullopt;
    digits += group;
  }
  return digits;
}

/// Whether the one comma of `numeral` groups thousands, in a field that reaches to `largest`.
bool is_thousands(std::string_view numeral, double largest) {
  const std::optional<double> grouped = parse_number(ungrouped(numeral).value_or(""));
  // Beyond the range "440,125" is a fraction, but nobody writes one as "100,000".
  return grouped && largest >= 1000 && (*grouped <= largest || numeral.ends_with("000"));
}

/// With no grouping, and a point as its decimal mark.
std::optional<std::string> plain_numeral(std::string_view numeral, double largest) {
  const size_t mark = numeral.find_last_of(".,");
  const bool has_fraction = mark != std::string_view::npos && numeral.find(numeral[mark]) == mark &&
                            !(numeral[mark] == ',' && is_thousands(numeral, largest));
  if (!has_fraction) return ungrouped(numeral);
  const std::optional<std::string> whole = ungrouped(numeral.substr(0, mark));
  const std::string_view fraction = numeral.substr(mark + 1);
  if (!whole || !is_all_digits(fraction)) return std::nullopt;
  return fmt::format("{}.{}", *whole, fraction);
}

std::string_view take_any_of(std::string_view& text, std::string_view characters) {
  const std::string_view taken = text.substr(0, text.find_first_not_of(characters));
  text.remove_prefix(taken.size());
  return taken;
}

}  // namespace

std::optional<std::string> unit_in_format(std::string_view format) {
  size_t start = format.find('%');
  while (start != std::string_view::npos && format.substr(start).starts_with("%%"))
    start = format.find('%', start + 2);
  const size_t end = format.find_first_of("fgeFGE", start);
  if (end == std::string_view::npos) return std::nullopt;
  std::string unit(trimmed(format.substr(end + 1)));
  if (const size_t percent = unit.find("%%"); percent != std::string::npos) unit.erase(percent, 1);
  return unit;
}

std::optional<double> parse_typed_number(std::string_view text, const TypedQuantity& quantity) {
  const std::string plain = simplified(text);
  std::string_view rest = plain;
  constexpr std::string_view kEitherWay = "±";  // As a tolerance is shown.
  if (quantity.least >= 0 && rest.starts_with(kEitherWay)) rest.remove_prefix(kEitherWay.size());
  const std::string_view sign = take_any_of(rest, "+-");
  const std::string_view numeral = trimmed(take_any_of(rest, "0123456789.,' "));
  if (sign.size() > 1 || numeral.find_first_of(kDecimalDigits) == std::string_view::npos) return std::nullopt;

  std::string tail;  // An exponent, or the fraction of "2k5".
  std::string unit;
  if (rest.starts_with('e')) {
    tail = take_any_of(rest, "e+-0123456789");
  } else if (rest.starts_with('k') && is_all_digits(numeral)) {
    rest.remove_prefix(1);
    unit = "k";
    tail = std::string(1, '.').append(take_any_of(rest, kDecimalDigits));
  }
  const std::optional<double> scale = scale_of_unit(without_spaces(unit.append(rest)), quantity);
  if (!scale) return std::nullopt;
  const std::optional<std::string> digits = plain_numeral(numeral, largest_size(quantity) / *scale);
  const std::optional<double> size = digits ? parse_number(*digits + tail) : std::nullopt;
  if (!size || !std::isfinite(*size * *scale)) return std::nullopt;
  return (sign == "-" && *size != 0 ? -*size : *size) * *scale;  // Never -0, which would show its sign.
}

std::string typing_advice(const TypedQuantity& quantity) {
  const std::string unit = quantity.unit.value_or("");
  return fmt::format("Not changed. Type a number from {:.7g} to {:.7g}{}{}.", quantity.least, quantity.most,
                     unit.empty() ? "" : " ", unit);
}

}  // namespace twiddle
