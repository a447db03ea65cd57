#include "cli/table.h"

#include <algorithm>

#include "base/csv.h"
#include "base/text.h"
#include "cli/console.h"

namespace twiddle::cli {
namespace {

size_t character_count(const std::string& text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
}

}  // namespace

Table::Table(std::vector<std::string> header) {
  add(std::move(header));
}

void Table::add(std::vector<std::string> cells) {
  if (results_go_to_terminal()) {
    rows_.push_back(std::move(cells));
  } else {
    print(csv_line(cells));
  }
}

void Table::finish() {
  if (rows_.empty()) return;
  show_status("");
  std::vector<size_t> widths(rows_[0].size());
  std::vector<bool> holds_text(widths.size());
  for (size_t r = 0; r < rows_.size(); ++r) {
    for (size_t c = 0; c < widths.size(); ++c) {
      widths[c] = std::max(widths[c], character_count(rows_[r][c]));
      if (r > 0 && !rows_[r][c].empty() && !parse_number(rows_[r][c])) holds_text[c] = true;
    }
  }
  for (const std::vector<std::string>& row : rows_) {
    std::string line;
    for (size_t c = 0; c < widths.size(); ++c) {
      const std::string padding(widths[c] - character_count(row[c]), ' ');
      line.append(holds_text[c] ? row[c] + padding : padding + row[c]).append("  ");
    }
    print(printable(line.substr(0, line.find_last_not_of(' ') + 1)) + '\n');
  }
  rows_.clear();
}

}  // namespace twiddle::cli
