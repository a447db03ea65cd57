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
  std::vector<std::string> value_columns_;  ///< Those after Type.
  size_t type_column_ = 0;
  char separator_ = ' ';
};

}  // namespace twiddle
