#include "formats/curves/curve_rows.h"

#include <array>

#include "base/scanner.h"
#include "formats/curves/row_cells.h"

namespace twiddle {
namespace {

constexpr double kLowestRowHz = 0.001;
constexpr double kHighestRowHz = 1e6;

/// How the names of a column of levels begin, the likeliest first. AutoEq's is "raw".
constexpr std::array<std::string_view, 9> kLevelColumnNames{"raw",  "measured", "level", "spl", "mag",
                                                            "gain", "amp",      "resp",  "db"};

struct RowColumns {
  size_t frequency = 0;
  size_t level = 1;
  size_t count = 0;  ///< Of the header's names, if there is one.
  bool in_kilohertz = false;
};

struct NumeralRow {
  size_t line_number = 0;
  Numeral frequency;
  Numeral level;
  bool in_kilohertz = false;
};

std::optional<RowColumns> columns_named_by(const std::vector<std::string>& cells) {
  const auto column_of = [&](std::string_view start) {
    const auto has_start = [&](const std::string& cell) { return cell.starts_with(start); };
    return static_cast<size_t>(std::ranges::find_if(cells, has_start) - cells.begin());
  };
  RowColumns columns{.frequency = std::min({column_of("freq"), column_of("hz"), column_of("khz")}),
                     .count = cells.size()};
  if (columns.frequency == cells.size() || cells.size() < 2) return std::nullopt;
  columns.in_kilohertz = cells[columns.frequency].find("khz") != std::string::npos;
  columns.level = columns.frequency == 0                 ? 1
                  : columns.frequency + 1 < cells.size() ? columns.frequency + 1
                                                         : 0;
  for (const std::string_view name : kLevelColumnNames) {
    if (column_of(name) == cells.size()) continue;
    columns.level = column_of(name);
    break;
  }
  // Twiddle's other tables: tones, pitch and reverberation.
  if (column_of("cents") < cells.size() || cells[columns.level].ends_with("_s"))
    throw LineError("these columns are not those of a response, which has a level in dB for each frequency");
  return columns;
}

bool means_no_level(std::string_view cell) {
  constexpr std::array<std::string_view, 8> kWords{"", "-", "nan", "-nan", "-inf", "na", "n/a", "null"};
  return std::ranges::find(kWords, cell) != kWords.end();
}

class RowGatherer {
public:
  explicit RowGatherer(std::string file_name) : file_name_(std::move(file_name)) {}

  void take(const std::string& line, size_t line_number) {
    std::vector<std::string> cells = cells_of_row(line, has_tab_columns_);
    if (cells.empty()) return;
    const bool has_number =
        std::ranges::any_of(cells, [](const std::string& cell) { return Numeral::in(cell).has_value(); });
    if (!has_number && !Scanner(cells[0]).at_number()) return take_header(line, cells);
    // A title that only sounds like a header names more columns than the rows have.
    if (rows_.empty() && cells.size() >= 2 && cells.size() <= std::max(columns_.frequency, columns_.level))
      columns_ = {};
    const size_t given = cells.size();
    cells.resize(std::max({given, columns_.frequency + 1, columns_.level + 1}));
    const std::optional<Numeral> frequency = Numeral::in(cells[columns_.frequency]);
    const std::optional<Numeral> level = Numeral::in(cells[columns_.level]);
    if (frequency && level) {
      if (odd_line_number_ != 0)
        throw std::runtime_error(
            fmt::format("{}:{}: this row has no number for its frequency", file_name_, odd_line_number_));
      require_clear_commas(line, cells);
      rows_.push_back({line_number, *frequency, *level, columns_.in_kilohertz && !frequency->has_unit()});
      return;
    }
    if (frequency && given > columns_.level && means_no_level(cells[columns_.level])) return;
    const bool is_meant_as_row = Scanner(cells[columns_.frequency]).at_number() &&
                                 cells[columns_.frequency].find_first_of("0123456789") != std::string::npos;
    if (!rows_.empty() && is_meant_as_row)
      throw LineError(quoted_excerpt(simplified(line)) + " is no row of Hz and dB, such as 1000 -0.5");
    if (level && (!rows_.empty() || given == columns_.count)) odd_line_number_ = line_number;
  }

  const std::vector<NumeralRow>& rows() const { return rows_; }

private:
  void take_header(const std::string& line, const std::vector<std::string>& cells) {
    if (!rows_.empty()) return;
    const bool has_tabs = line.find('\t') != std::string::npos && cells.size() > 2;
    const std::optional<RowColumns> named = columns_named_by(has_tabs ? cells_of_row(line, true) : cells);
    if (!named) return;
    columns_ = *named;
    has_tab_columns_ = has_tabs;
  }

  void require_clear_commas(const std::string& line, const std::vector<std::string>& cells) const {
    constexpr size_t kUsualCells = 3;  // Hz, dB and phase.
    const size_t most = columns_.count > 0 ? columns_.count : kUsualCells;
    if (cells.size() > most && Numeral::in(cells[most]) && line.find_first_of(". \t;\"") == std::string::npos)
      throw LineError(
          "this row has more cells than expected. Do its commas stand for decimals too? Then put "
          "semicolons or tabs between the cells.");
  }

  std::string file_name_;
  size_t odd_line_number_ = 0;  ///< Of what is a footer, unless more rows follow.
  RowColumns columns_;
  bool has_tab_columns_ = false;
  std::vector<NumeralRow> rows_;
};

/// The one that most numbers prove, or 0.
char decimal_mark_of(const std::vector<NumeralRow>& rows) {
  constexpr size_t kEnoughProofs = 64;
  size_t points = 0;
  size_t commas = 0;
  for (size_t i = 0; i < rows.size() && points + commas < kEnoughProofs; ++i) {
    for (const char mark : {rows[i].frequency.proven_mark(), rows[i].level.proven_mark()}) {
      points += mark == '.' ? 1 : 0;
      commas += mark == ',' ? 1 : 0;
    }
  }
  return points == commas ? '\0' : points > commas ? '.' : ',';
}

}  // namespace

GainPoints parse_curve_rows(std::span<const std::string> lines, const std::string& file_name,
                            const CurveRowLimits& limits) {
  size_t line_number = 0;
  try {
    RowGatherer gatherer(file_name);
    for (const std::string& line : lines) {
      gatherer.take(line, ++line_number);
      if (gatherer.rows().size() > limits.most_rows)
        throw LineError(fmt::format("more than {} rows, the limit", limits.most_rows));
    }
    const char mark = decimal_mark_of(gatherer.rows());
    GainPoints points;
    points.reserve(gatherer.rows().size());
    for (const NumeralRow& row : gatherer.rows()) {
      line_number = row.line_number;
      const double hz = row.frequency.value(mark) * (row.in_kilohertz ? 1000 : 1);
      // 0 Hz has no place on a log scale.
      if (Scanner::within("the frequency", hz, 0, kHighestRowHz) < kLowestRowHz) continue;
      points.push_back({hz, Scanner::within("the response, in dB,", row.level.value(mark), -limits.most_db,
                                            limits.most_db)});
    }
    std::ranges::stable_sort(points, {}, &GainPoint::frequency_hz);
    return points;
  } catch (const LineError& error) {
    throw std::runtime_error(fmt::format("{}:{}: {}", file_name, line_number, error.what()));
  }
}

}  // namespace twiddle
