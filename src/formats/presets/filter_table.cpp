#include "formats/presets/filter_table.h"

#include <algorithm>
#include <array>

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
  if (const size_t end = plain.find_first_not_of("0123456789.,\" "); end < plain.size() && plain[end] == ';')
    return ';';
  const size_t end = plain.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789.\"");
  const size_t mark = plain.find_first_not_of(' ', end);
  return mark != std::string_view::npos && (plain[mark] == ',' || plain[mark] == ';') ? plain[mark] : ' ';
}

/// simplified(), with the empty ones and no quotes. Where a space follows each separating comma, as REW has
/// it, the other commas are decimal ones.
std::vector<std::string> divided_cells(std::string_view line, char separator) {
  const bool is_roomy = separator == ',' && line.find(',') == line.find(", ");
  std::vector<std::string> cells(1);
  bool is_quoted = false;
  for (size_t i = 0; i < line.size(); ++i) {
    const bool ends_cell = !is_roomy || i + 1 == line.size() || line[i + 1] == ' ';
    is_quoted = is_quoted != (line[i] == '"');
    if (line[i] == separator && !is_quoted && ends_cell) {
      cells.emplace_back();
    } else {
      cells.back() += line[i] == '"' ? ' ' : line[i];
    }
  }
  for (std::string& cell : cells) cell = simplified(cell);
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

/// With one space between the cells that hold something.
std::string spaced_cells(std::string_view plain) {
  std::string spaced;
  for (const std::string& cell : divided_cells(plain, separator_in(plain))) (spaced += cell) += ' ';
  return simplified(spaced);
}

bool names_type_with_gain(std::string_view type) {
  return std::ranges::any_of(std::array{"pk", "peq", "modal", "ls", "hs"},
                             [&](const char* start) { return type.starts_with(start); });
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
  divided_header_ = divided_cells(line, divider());
  return true;
}

std::optional<std::string> FilterTable::filter_by_columns(std::string_view line) const {
  const std::vector<std::string> cells = divided_cells(line, divider());
  if (cells.size() > divided_header_.size()) return std::nullopt;
  const auto cell_under = [&](std::string_view name) -> std::string {
    for (size_t i = 0; i < cells.size(); ++i) {
      if (divided_header_[i].starts_with(name)) return cells[i];
    }
    return {};
  };
  const std::string enabled = cell_under("enabled");
  std::string type = cell_under("type");
  std::ranges::replace(type, '_', ' ');
  const std::string hz = cell_under("freq");
  const std::string gain = cell_under("gain");
  const std::string q = cell_under("q");
  // In a short row, tabs may only line the cells up, or take turns with spaces.
  const bool may_be_out_of_step = separator_ == ' ' && cells.size() < divided_header_.size();
  if ((enabled != "true" && enabled != "false") || !names_type_with_gain(type) || may_be_out_of_step)
    return std::nullopt;
  std::string filter = (enabled == "true" ? "on " : "off ") + type;
  if (!hz.empty()) (filter += " fc ") += hz;
  if (!gain.empty()) (filter += " gain ") += gain;
  if (!q.empty() && parse_number(q) != 0.0) (filter += " q ") += q;
  return filter;
}

std::optional<std::string> FilterTable::row_as_filter(std::string_view line) const {
  line = line.substr(0, line.find('#'));
  if (std::optional<std::string> filter = filter_by_columns(line)) return filter;
  std::string plain = spaced_cells(simplified(without_digit_groups(line)));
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
  const bool type_has_gain = type_column_ < cells.size() && names_type_with_gain(cells[type_column_]);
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
