#pragma once

#include <fmt/core.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace twiddle {

/// With a full stop in any locale, and never "-0.00".
inline std::string number_cell(double value, int decimals) {
  std::string cell = fmt::format("{:.{}f}", value, decimals);
  if (cell.starts_with('-') && cell.find_first_not_of("-0.") == std::string::npos) cell.erase(0, 1);
  return cell;
}

/// Empty for a value that is not defined.
inline std::string number_cell(std::optional<double> value, int decimals) {
  return value ? number_cell(*value, decimals) : "";
}

/// One line of CSV. Text that a spreadsheet would run as a formula gets an apostrophe before it.
inline std::string csv_line(const std::vector<std::string>& cells) {
  std::string line;
  for (const std::string& cell : cells) {
    if (&cell != cells.data()) line += ',';
    const bool is_formula = !cell.empty() &&
                            std::string_view("=+-@\t\r").find(cell[0]) != std::string_view::npos &&
                            cell.find_first_not_of("0123456789.", 1) != std::string::npos;
    const bool needs_quotes = cell.find_first_of(",;\"\r\n") != std::string::npos;
    if (needs_quotes) line += '"';
    if (is_formula) line += '\'';
    for (const char c : cell) line.append(c == '"' ? 2 : 1, c);
    if (needs_quotes) line += '"';
  }
  return line + '\n';
}

}  // namespace twiddle
