#include "base/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <system_error>

namespace twiddle {
namespace {

/// No-break, figure, thin, narrow no-break, en, em and ideographic spaces among them.
constexpr std::array<std::string_view, 11> kSpaces{" ",      "\t",     "\f",     "\v",     "\u00A0", "\u2007",
                                                   "\u2009", "\u202F", "\u2002", "\u2003", "\u3000"};
constexpr std::array<std::string_view, 5> kMinusSigns{"\u2212", "\u2013", "\u2012", "\u2010", "\u2011"};
constexpr std::array<std::string_view, 4> kInvisibles{"\uFEFF", "\u200B", "\u200E", "\x1A"};

/// The length of whichever of `marks` starts `text`, or 0.
template <size_t N>
size_t leading(std::string_view text, const std::array<std::string_view, N>& marks) {
  for (const std::string_view mark : marks) {
    if (!text.empty() && text[0] == mark[0] && text.starts_with(mark)) return mark.size();
  }
  return 0;
}

}  // namespace

std::string simplified(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    size_t used = 1;
    if (const size_t space = leading(text, kSpaces)) {
      if (!plain.empty() && plain.back() != ' ') plain += ' ';
      used = space;
    } else if (const size_t minus = leading(text, kMinusSigns)) {
      plain += '-';
      used = minus;
    } else if (const size_t invisible = leading(text, kInvisibles)) {
      used = invisible;
    } else {
      plain += text[0];
    }
    text.remove_prefix(used);
  }
  return lower_case(trimmed(plain));
}

std::string_view trimmed(std::string_view text) {
  while (const size_t space = leading(text, kSpaces)) text.remove_prefix(space);
  for (size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : kSpaces) {
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> pieces;
  while (!text.empty()) {
    const std::string_view piece = text.substr(0, text.find_first_of(separators));
    if (!piece.empty()) pieces.push_back(piece);
    text.remove_prefix(std::min(piece.size() + 1, text.size()));
  }
  return pieces;
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  std::string digits(text);
  std::ranges::replace(digits, ',', '.');
  double value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error != std::errc{} || end != digits.data() + digits.size() || !std::isfinite(value))
    return std::nullopt;
  return value;
}

std::string quoted_excerpt(std::string_view text) {
  size_t length = std::min<size_t>(text.size(), 60);
  while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;  // Keeps a character whole.
  std::string excerpt(text.substr(0, length));
  std::ranges::replace_if(
      excerpt, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  return fmt::format("\"{}{}\"", excerpt, length < text.size() ? "…" : "");
}

}  // namespace twiddle
