#include "formats/microphone_file.h"

#include "base/scanner.h"

namespace twiddle {
namespace {

constexpr size_t kMostMicrophoneRows = 131072;

/// A comma divides the cells only where nothing else does, or where a space follows it.
std::vector<std::string_view> row_cells(std::string_view row) {
  std::vector<std::string_view> cells = split(row, " ;\"");
  if (cells.size() == 1 ||
      (row.find('.') != std::string_view::npos && cells.size() <= 2 && std::ranges::count(row, ',') >= 2))
    return split(row, " ,\"");
  for (std::string_view& cell : cells) {
    if (cell.ends_with(',')) cell.remove_suffix(1);
  }
  std::erase_if(cells, [](std::string_view cell) { return cell.empty() || cell == "hz" || cell == "db"; });
  return cells;
}

/// Nothing for a header or a comment.
std::optional<GainPoint> parse_row(const std::string& line, bool follows_rows) {
  const std::string row = simplified(line.substr(0, line.find_first_of("#*%")));
  const std::vector<std::string_view> cells =
      row.starts_with(';') ? std::vector<std::string_view>{} : row_cells(row);
  if (cells.empty()) return std::nullopt;
  const std::optional<double> hz = parse_number(cells[0]);
  const std::optional<double> gain_db = cells.size() >= 2 ? parse_number(cells[1]) : std::nullopt;
  if (!hz || !gain_db) {
    if (!follows_rows || !Scanner(cells[0]).at_number()) return std::nullopt;
    throw LineError(quoted_excerpt(row) + " is no row of Hz and dB, such as 1000 -0.5");
  }
  if (cells.size() > 3 && parse_number(cells[3]))
    throw LineError(
        "a row has Hz, dB and perhaps phase, but this has more. Do its commas stand for decimals too?");
  return GainPoint{Scanner::within("the frequency", *hz, 0, 1e6),
                   Scanner::within("the response, in dB,", *gain_db, -120, 120)};
}

}  // namespace

GainPoints read_microphone_file(const std::filesystem::path& path) {
  return parse_microphone_file(read_small_file(path), path);
}

GainPoints parse_microphone_file(std::string_view bytes, const std::filesystem::path& path) {
  GainPoints points;
  size_t line_number = 0;
  for (const std::string& line : decode_lines(bytes, path.string())) {
    ++line_number;
    try {
      const std::optional<GainPoint> point = parse_row(line, !points.empty());
      if (point && point->frequency_hz >= 0.001)
        points.push_back(*point);  // 0 Hz has no place on a log scale.
      if (points.size() > kMostMicrophoneRows)
        throw LineError(fmt::format("more than {} rows, the limit", kMostMicrophoneRows));
    } catch (const LineError& error) {
      throw std::runtime_error(fmt::format("{}:{}: {}", path.string(), line_number, error.what()));
    }
  }
  if (points.size() < 2)
    throw std::runtime_error(path.string() +
                             " is no microphone calibration: it needs rows of Hz and dB, such as 1000 -0.5");
  std::ranges::stable_sort(points, {}, &GainPoint::frequency_hz);
  return points;
}

}  // namespace twiddle
