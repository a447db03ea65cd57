#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// The pieces that the parsers of users' text share.
namespace twiddle {

/// Something wrong in a line of text. Whoever knows the file and the line number adds them.
class LineError : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// For parsing: trimmed, with ASCII letters in lower case, every run of any kind of space as one plain
/// space, and typographic minus signs as hyphens.
std::string simplified(std::string_view text);

/// Without any kind of space at either end.
std::string_view trimmed(std::string_view text);

std::string lower_case(std::string_view text);

/// The pieces between any of `separators`, without the empty ones.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

/// A finite number and nothing else, with a decimal point or comma, in any locale.
std::optional<double> parse_number(std::string_view text);

/// In quotes for a message: shortened if long, and with no control character to upset a terminal.
std::string quoted_excerpt(std::string_view text);

}  // namespace twiddle
