#include "formats/curves/row_cells.h"

#include <algorithm>
#include <array>

#include "base/text.h"

namespace twiddle {
namespace {

constexpr size_t kNowhere = std::string_view::npos;
constexpr std::string_view kDigits = "0123456789";

/// With the empty ones.
std::vector<std::string_view> pieces_outside_quotes(std::string_view text, std::string_view separator) {
  std::vector<std::string_view> pieces;
  bool is_quoted = false;
  size_t start = 0;
  for (size_t i = 0; i < text.size(); ++i) {
    is_quoted = is_quoted != (text[i] == '"');
    if (is_quoted || text[i] != separator[0] || i < start || !text.substr(i).starts_with(separator)) continue;
    pieces.push_back(text.substr(start, i - start));
    start = i + separator.size();
  }
  pieces.push_back(text.substr(start));
  return pieces;
}

/// A comma divides the cells only where a space follows it, or where it cannot be a decimal one.
bool is_divided_by_commas(std::string_view plain) {
  if (plain.find(',') == kNowhere) return false;
  if (plain.find(' ') == kNowhere || plain.find(" ,") != kNowhere) return true;
  for (size_t at = plain.find(',', 1); at != kNowhere; at = plain.find(',', at + 1)) {
    const bool ends_word =
        kDigits.find(plain[at - 1]) == kNowhere && plain[at - 1] != '-' && plain[at - 1] != '+';
    if (ends_word || plain.substr(at).starts_with(",-")) return true;
  }
  return false;
}

bool is_unit_word(std::string_view word) {
  return word == "hz" || word == "khz" || word == "db";
}

/// A unit stays with what it follows.
void add_words(std::string_view text, std::vector<std::string>& cells) {
  const size_t first = cells.size();
  for (std::string_view word : split(text, " \"")) {
    if (word.ends_with(',')) word.remove_suffix(1);
    if (word.empty()) continue;
    const bool follows_number = cells.size() > first && Numeral::in(cells.back());
    if (cells.size() > first &&
        (word.starts_with('(') || word.starts_with('[') || (follows_number && is_unit_word(word)))) {
      cells.back() += word;
    } else {
      cells.emplace_back(word);
    }
  }
}

void add_cell(std::string_view piece, std::vector<std::string>& cells) {
  std::string cell = simplified(piece);
  std::erase(cell, '"');
  if (cell.ends_with(',')) cell.pop_back();
  const std::string_view text = trimmed(cell);
  // Spaces and tabs may take turns in a row of numbers.
  if (const size_t space = text.find(' ');
      space != kNowhere && !Numeral::in(text) && Numeral::in(text.substr(0, space)))
    return add_words(text, cells);
  cells.emplace_back(text);
}

/// Without those marks, if they stand between groups of three digits.
std::optional<std::string> ungrouped(std::string digits, char decimal_mark) {
  const size_t first = digits.starts_with('-') || digits.starts_with('+') ? 1 : 0;
  size_t end = std::min(digits.find_first_of(std::array{decimal_mark, 'e', '\0'}.data()), digits.size());
  const std::array marks{decimal_mark == '.' ? ',' : '.', ' ', '\'', '\0'};
  for (size_t at = digits.find_last_of(marks.data()); at != kNowhere;
       at = digits.find_last_of(marks.data())) {
    if (at + 4 != end || at <= first || digits[first] == '0') return std::nullopt;
    if (digits.find_first_of(marks.data()) == at && at > first + 3) return std::nullopt;
    digits.erase(at, 1);
    end = at;
  }
  return digits;
}

}  // namespace

std::vector<std::string> cells_of_row(std::string_view line, bool tabs_are_columns) {
  line = line.substr(0, std::min(line.find_first_of("#*%"), line.find("//")));
  std::vector<std::string> cells;
  const std::string_view content = trimmed(line);
  if (content.empty() || content.starts_with(';')) return cells;
  // After a space, a semicolon may begin a comment.
  if (const size_t mark = line.find(" ;"); mark != kNowhere && mark + 1 == line.find(';') &&
                                           cells_of_row(line.substr(0, mark), tabs_are_columns).size() >= 2)
    line = line.substr(0, mark);
  for (const std::string_view separator : {";", "|", "\t"}) {
    if (line.find(separator) == kNowhere) continue;
    for (const std::string_view piece : pieces_outside_quotes(line, separator)) {
      if (separator != "\t" || tabs_are_columns || !trimmed(piece).empty()) add_cell(piece, cells);
    }
    if (cells.size() >= 2) return cells;
    cells.clear();
  }
  const std::string plain = simplified(line);
  std::vector<std::string_view> pieces = pieces_outside_quotes(plain, ", ");
  if (pieces.size() == 1 && is_divided_by_commas(plain)) pieces = pieces_outside_quotes(plain, ",");
  if (pieces.size() == 1) {
    add_words(plain, cells);
  } else {
    for (const std::string_view piece : pieces) add_cell(piece, cells);
  }
  return cells;
}

std::optional<Numeral> Numeral::in(std::string_view cell) {
  Numeral numeral;
  for (const auto& [unit, factor] :
       {std::pair<std::string_view, double>{"khz", 1000}, {"k", 1000}, {"hz", 1}, {"db", 1}}) {
    if (!cell.ends_with(unit)) continue;
    cell = trimmed(cell.substr(0, cell.size() - unit.size()));
    numeral.factor_ = factor;
    break;
  }
  // A spreadsheet's mark for text.
  if (cell.starts_with('\'')) cell.remove_prefix(1);
  numeral.digits_ = cell;
  if (!numeral.value_with('.') && !numeral.value_with(',')) return std::nullopt;
  return numeral;
}

char Numeral::proven_mark() const {
  const bool may_be_point = value_with('.').has_value();
  if (may_be_point == value_with(',').has_value()) return 0;
  return may_be_point ? '.' : ',';
}

double Numeral::value(char decimal_mark) const {
  const char mark = decimal_mark != 0 ? decimal_mark : digits_.find(',') != kNowhere ? ',' : '.';
  std::optional<double> number = value_with(mark);
  if (!number) number = value_with(mark == '.' ? ',' : '.');
  return number.value_or(0) * factor_.value_or(1);
}

std::optional<double> Numeral::value_with(char decimal_mark) const {
  const std::optional<std::string> digits = ungrouped(digits_, decimal_mark);
  return digits ? parse_number(*digits) : std::nullopt;
}

}  // namespace twiddle
