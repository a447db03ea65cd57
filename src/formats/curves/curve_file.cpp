#include "formats/curves/curve_file.h"

#include <fmt/core.h>

#include <fstream>

#include "base/paths.h"
#include "base/small_file.h"
#include "base/text_encoding.h"
#include "dsp/units.h"
#include "formats/audio/audio_source.h"
#include "formats/curves/curve_rows.h"
#include "formats/curves/row_cells.h"

namespace twiddle {
namespace {

/// Enough for the longest that `twiddle spectrum` prints, with its silence at -300 dB.
constexpr size_t kMostCurveBytes = size_t{32} << 20;
constexpr CurveRowLimits kCurveRowLimits{.most_rows = 600000, .most_db = 400};

/// Rows of one frequency become their mean in power.
GainPoints without_twins(const GainPoints& points) {
  GainPoints single;
  single.reserve(points.size());
  for (size_t first = 0, end = 0; first < points.size(); first = end) {
    double share = 0;
    for (; end < points.size() && points[end].frequency_hz == points[first].frequency_hz; ++end)
      share += db_to_power(points[end].gain_db - points[first].gain_db);
    single.push_back(
        {points[first].frequency_hz, points[first].gain_db + power_to_db(share / (end - first))});
  }
  return single;
}

/// Nothing unless it is a file of text.
std::optional<std::vector<std::string>> opening_lines(const std::filesystem::path& path) {
  constexpr size_t kOpeningBytes = 32768;
  if (!is_ordinary_file(path)) return std::nullopt;
  std::string bytes(kOpeningBytes, '\0');
  std::ifstream file(path, std::ios::binary);
  file.read(bytes.data(), kOpeningBytes);
  bytes.resize(file.gcount());
  try {
    std::vector<std::string> lines = decode_lines(bytes, "");
    if (bytes.size() == kOpeningBytes && !lines.empty()) lines.pop_back();
    return lines;
  } catch (const std::runtime_error&) {
    return std::nullopt;
  }
}

}  // namespace

GainPoints read_curve_file(const std::filesystem::path& path) {
  const AudioSource source = find_audio_source(path);
  return parse_curve_file(read_small_file(source.path, kMostCurveBytes), source.name);
}

GainPoints parse_curve_file(std::string_view bytes, const std::filesystem::path& path) {
  GainPoints points =
      without_twins(parse_curve_rows(decode_lines(bytes, path.string()), path.string(), kCurveRowLimits));
  if (points.empty())
    throw std::runtime_error(
        fmt::format("{} is no curve: it needs rows of Hz and dB, such as 1000 -0.5", path.string()));
  return points;
}

bool looks_like_curve(const std::filesystem::path& path) {
  const std::optional<std::vector<std::string>> lines = opening_lines(path);
  if (!lines) return false;
  size_t rows = 0;
  size_t others = 0;
  for (const std::string& line : *lines) {
    const std::vector<std::string> cells = cells_of_row(line, false);
    if (cells.empty()) continue;
    const auto numbers =
        std::ranges::count_if(cells, [](const std::string& cell) { return Numeral::in(cell).has_value(); });
    const bool is_row = numbers >= 2 && (numbers + std::ranges::count(cells, "") == std::ssize(cells) ||
                                         (Numeral::in(cells[0]) && Numeral::in(cells[1])));
    ++(is_row ? rows : others);
  }
  return rows >= 2 && rows >= others;
}

bool is_text_file(const std::filesystem::path& path) {
  const std::optional<std::vector<std::string>> lines = opening_lines(path);
  const auto has_controls = [](const std::string& line) {
    return std::ranges::any_of(line, [](unsigned char c) { return c < '\t'; });
  };
  return lines && std::ranges::none_of(*lines, has_controls);
}

}  // namespace twiddle
