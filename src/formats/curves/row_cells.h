#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The cells and numbers of a table, however a program, a spreadsheet or a person wrote it.
namespace twiddle {

/// simplified(), and without quotes or a comment. None for a line that holds nothing else. Several tabs in a
/// row count as one, unless `tabs_are_columns`.
std::vector<std::string> cells_of_row(std::string_view line, bool tabs_are_columns);

/// A number, whose marks may be decimal ones or may group its digits.
class Numeral {
public:
  /// Nothing unless the cell is a number, with perhaps Hz, kHz or dB after it.
  static std::optional<Numeral> in(std::string_view cell);

  /// The decimal mark that it proves, or 0: "1,000" proves none.
  char proven_mark() const;

  /// A mark that could be either is decimal, unless the other one is known to be.
  double value(char decimal_mark) const;

  bool has_unit() const { return factor_.has_value(); }

private:
  std::optional<double> value_with(char decimal_mark) const;

  std::string digits_;
  std::optional<double> factor_;
};

}  // namespace twiddle
