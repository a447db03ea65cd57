#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace twiddle {

/// REW's table of filters, whose header names its columns.
class FilterTable {
public:
  /// Takes the columns from `line` if it is such a header.
  bool read_header(std::string_view line);

  /// If `line` is a row, the same filter in the words that parse_filter_line() reads. Throws a LineError.
  std::optional<std::string> row_as_filter(std::string_view line) const;

private:
  char divider() const { return separator_ == ' ' ? '\t' : separator_; }

  /// For a type with a gain, in a row whose cells stand under the header's: one of them may be empty or hold
  /// a space. Other rows are read as a series of words.
  std::optional<std::string> filter_by_columns(std::string_view line) const;

  std::vector<std::string> divided_header_;
  std::vector<std::string> value_columns_;  ///< Those after Type.
  size_t type_column_ = 0;
  char separator_ = ' ';
};

}  // namespace twiddle
