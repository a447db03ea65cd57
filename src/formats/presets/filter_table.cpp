#include "formats/presets/filter_table.h"

#include <algorithm>

#include "base/text.h"

namespace twiddle {
namespace {

/// Drops the no-break space in "1 276", unless the whole line is spaced with them.
std::string without_digit_groups(std::string_view line) {
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  std::string joined(line);
  if (line.find_first_of(" \t") == std::string_view::npos) return joined;
  const auto is_digit = [&](size_t at) {
    return at < joined.size() && joined[at] >= '0' && joined[at] <= '9';
  };
  for (size_t at = joined.find(kNoBreakSpace); at != std::string::npos;
       at = joined.find(kNoBreakSpace, at + 1)) {
    const size_t after = at + kNoBreakSpace.size();
    if (is_digit(at - 1) && is_digit(after) && is_digit(after + 1) && is_digit(after + 2))
      joined.erase(at, kNoBreakSpace.size());
  }
  return joined;
}

/// What follows a table's first cell: a space, which also stands for a tab, a comma or a semicolon.
char separator_in(std::string_view plain) {
  const size_t end = plain.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789\"");
  const size_t mark = plain.find_first_not_of(' ', end);
  return mark != std::string_view::npos && (plain[mark] == ',' || plain[mark] == ';') ? plain[mark] : ' ';
}

/// With spaces between the cells, and no quotes. Where a space follows each separating comma, as REW has it,
/// the other commas are decimal ones.
std::string spaced_cells(std::string plain) {
  const char separator = separator_in(plain);
  const size_t first = plain.find(separator);
  const bool is_roomy = separator == ',' && plain.compare(first, 2, ", ") == 0;
  bool is_quoted = false;
  for (size_t i = 0; i < plain.size(); ++i) {
    const bool ends_cell = !is_roomy || i + 1 == plain.size() || plain[i + 1] == ' ';
    is_quoted = is_quoted != (plain[i] == '"');
    if (plain[i] == '"' || (plain[i] == separator && !is_quoted && ends_cell)) plain[i] = ' ';
  }
  return simplified(plain);
}

bool is_value_cell(std::string_view cell) {
  return cell.find_first_not_of("0123456789+-.,e") == std::string_view::npos;
}

}  // namespace

bool FilterTable::read_header(std::string_view line) {
  const std::string plain = spaced_cells(simplified(line));
  if (!plain.starts_with("number enabled")) return false;
  std::vector<std::string_view> names = split(plain, " ");
  std::erase_if(names, [](std::string_view name) { return name.starts_with('('); });  // "Gain (dB)"
  const auto type = std::ranges::find(names, "type");
  if (type == names.end()) throw LineError("the table's header has no Type column");
  separator_ = separator_in(simplified(line));
  type_column_ = type - names.begin();
  value_columns_.assign(type + 1, names.end());
  return true;
}

std::optional<std::string> FilterTable::row_as_filter(std::string_view line) const {
  std::string plain = spaced_cells(simplified(without_digit_groups(line.substr(0, line.find('#')))));
  std::ranges::replace(plain, '_', ' ');
  const std::vector<std::string_view> cells = split(plain, " ");
  if (cells.size() < 2 || !parse_number(cells[0])) return std::nullopt;
  if (cells[1] != "true" && cells[1] != "false") {
    if (type_column_ == 0 || cells.size() <= type_column_) return std::nullopt;
    throw LineError("Enabled must be True or False, not " + quoted_excerpt(cells[1]));
  }
  if (type_column_ == 0)
    throw LineError("this row needs the table's header above it: Number Enabled Control Type …");

  std::string filter = cells[1] == "true" ? "on" : "off";
  size_t next = type_column_;
  for (; next < cells.size() && !is_value_cell(cells[next]); ++next) (filter += ' ') += cells[next];
  if (next + 1 < cells.size() && cells[next + 1] == "db") {  // "LS 12 dB"
    ((filter += ' ') += cells[next]) += "db";
    next += 2;
  }
  if (separator_ == ',' && cells.size() > next + value_columns_.size()) {
    throw LineError(
        "this row has more cells than the header. If its decimals have commas too, export it with tabs.");
  }
  const bool type_has_gain =
      std::ranges::any_of(std::vector{" pk", " peq", " modal", " ls", " hs"},
                          [&](const char* type) { return filter.find(type) != std::string::npos; });
  for (const std::string& column : value_columns_) {
    if (next >= cells.size()) break;
    const bool is_zero = parse_number(cells[next]) == 0.0;
    // A type with no gain has 0 in that cell, or nothing.
    if (column.starts_with("gain") && !type_has_gain && !is_zero) continue;
    const char* keyword = column.starts_with("freq")   ? " fc "
                          : column.starts_with("gain") ? " gain "
                          : column == "q" && !is_zero  ? " q "
                                                       : nullptr;
    if (keyword != nullptr) (filter += keyword) += cells[next];
    ++next;
  }
  return filter;
}

}  // namespace twiddle
