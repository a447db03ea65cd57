#include "formats/scala.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/small_file.h"
#include "base/text.h"
#include "base/text_encoding.h"
#include "dsp/units.h"

namespace twiddle {
namespace {

constexpr size_t kMostScalePitches = 4096;
constexpr double kWidestPitchCents = 1e6;
constexpr double kLeastPeriodCents = 1;

std::string_view take_run(std::string_view& text, std::string_view characters) {
  const std::string_view run = text.substr(0, text.find_first_not_of(characters));
  text = trimmed(text.substr(run.size()));
  return run;
}

double parse_pitch_cents(const std::string& line) {
  std::string_view rest = line;
  std::string_view first = take_run(rest, "0123456789+-.,");
  if (first.ends_with(',')) first.remove_suffix(1);
  std::optional<double> cents = parse_number(first);
  if (first.find_first_of(".,") == std::string_view::npos || rest.starts_with('/')) {
    const double top = cents.value_or(0);
    const double bottom =
        take_run(rest, "/").empty() ? 1 : parse_number(take_run(rest, "0123456789")).value_or(0);
    cents = top > 0 && bottom > 0 ? std::optional(cents_between(bottom, top)) : std::nullopt;
  }
  if (!cents || std::abs(*cents) > kWidestPitchCents)
    throw LineError(quoted_excerpt(line) +
                    " is no pitch. Write cents such as 701.955, or a ratio such as 3/2.");
  return *cents;
}

size_t parse_pitch_count(const std::string& line) {
  std::string_view rest = line;
  const double count = parse_number(take_run(rest, "0123456789.,/")).value_or(0);
  if (count < 1 || count > kMostScalePitches || count != std::floor(count)) {
    throw LineError(fmt::format("the count of pitches must be from 1 to {}, not {}", kMostScalePitches,
                                quoted_excerpt(line)));
  }
  return static_cast<size_t>(count);
}

}  // namespace

bool is_possible_scale(const std::vector<double>& cents) {
  return !cents.empty() && cents.size() <= kMostScalePitches && cents.back() >= kLeastPeriodCents &&
         std::ranges::all_of(cents, [](double pitch) { return std::abs(pitch) <= kWidestPitchCents; });
}

Scale read_scala(const std::filesystem::path& path) {
  return parse_scala(read_small_file(path), path);
}

Scale parse_scala(std::string_view bytes, const std::filesystem::path& path) {
  std::vector<std::pair<size_t, std::string>> lines;  // Those that hold something, with their numbers.
  size_t line_number = 0;
  bool has_empty_description = false;
  for (const std::string& line : decode_lines(bytes, path.string())) {
    ++line_number;
    std::string plain = simplified(line);
    has_empty_description = has_empty_description || (plain.empty() && lines.empty());
    if (!plain.empty() && !plain.starts_with('!')) lines.emplace_back(line_number, std::move(plain));
  }
  // A blank line is the description only if the count comes next.
  has_empty_description = has_empty_description && !lines.empty() &&
                          parse_number(trimmed(lines[0].second.substr(0, lines[0].second.find('!'))));
  Scale scale{.name = path.stem()};
  try {
    size_t count = 0;
    for (size_t i = has_empty_description ? 0 : 1;
         i < lines.size() && (count == 0 || scale.cents.size() < count); ++i) {
      line_number = lines[i].first;
      if (count == 0) {
        count = parse_pitch_count(lines[i].second);
      } else {
        scale.cents.push_back(parse_pitch_cents(lines[i].second));
      }
    }
    if (count == 0) throw LineError("a Scala file needs a description, a count, and then the pitches");
    if (scale.cents.size() < count)
      throw LineError(fmt::format("the file ends after {} of its {} pitches", scale.cents.size(), count));
    if (scale.cents.back() < kLeastPeriodCents)
      throw LineError("the last pitch is the period, and must lie above 1/1");
  } catch (const LineError& error) {
    throw std::runtime_error(
        fmt::format("{}:{}: {}", path.string(), std::max<size_t>(line_number, 1), error.what()));
  }
  return scale;
}

}  // namespace twiddle
