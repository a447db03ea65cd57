#pragma once

#include <fmt/core.h>

#include <string_view>

#include "base/text.h"

namespace twiddle {

/// Walks through a simplified() line. Spaces between its parts are optional.
class Scanner {
public:
  explicit Scanner(std::string_view text) : rest_(text) { skip(0); }

  std::string_view rest() const { return rest_; }
  bool done() const { return rest_.empty(); }
  bool at_number() const {
    return !done() && std::string_view("0123456789+-.,").find(rest_[0]) != std::string_view::npos;
  }

  /// Passes `text` if it comes next.
  bool take(std::string_view text) {
    if (!rest_.starts_with(text)) return false;
    skip(text.size());
    return true;
  }

  /// Passes `word` if it comes next and no letter follows.
  bool take_word(std::string_view word) {
    const bool goes_on = rest_.size() > word.size() && rest_[word.size()] >= 'a' && rest_[word.size()] <= 'z';
    return !goes_on && take(word);
  }

  /// Passes whatever could belong to a number.
  std::string_view take_numeral() {
    size_t length = std::min(rest_.find_first_not_of("0123456789+-.,"), rest_.size());
    if (length > 0 && rest_.substr(length).starts_with('e')) {
      length = std::min(rest_.find_first_not_of("0123456789+-", length + 1), rest_.size());
    }
    const std::string_view numeral = rest_.substr(0, length);
    skip(length);
    return numeral;
  }

  /// Throws a LineError, naming `what`, unless a number from `least` to `most` comes next.
  double take_number(std::string_view what, double least, double most) {
    const std::string_view found = rest_.substr(0, rest_.find(' '));
    const double sign = take("- ") ? -1 : 1;
    const std::optional<double> value = parse_number(take_numeral());
    if (!value) {
      throw LineError(
          fmt::format("{} needs a number{}", what, found.empty() ? "" : ", not " + quoted_excerpt(found)));
    }
    return within(what, sign * *value, least, most);
  }

  /// Throws a LineError if anything is left.
  void expect_end() const {
    if (!done()) throw LineError("cannot understand " + quoted_excerpt(rest_));
  }

  static double within(std::string_view what, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      throw LineError(fmt::format("{} must be from {:g} to {:g}, not {:g}", what, least, most, value));
    }
    return value;
  }

private:
  void skip(size_t length) {
    rest_.remove_prefix(length);
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
  }

  std::string_view rest_;
};

}  // namespace twiddle
