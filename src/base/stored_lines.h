#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/text.h"
#include "base/text_encoding.h"

namespace twiddle {

struct StoredLine {
  std::string bytes;
  std::string end;  ///< Empty for the file's usual one, or at the end of the file for none.
};

/// A text file cut into the lines that decode_lines() gives, but as they are stored. Some can so be changed
/// while the others stay byte for byte.
class StoredLines {
public:
  explicit StoredLines(std::string_view bytes);

  const std::vector<StoredLine>& lines() const { return lines_; }

  /// A line for this file, in its encoding and with its usual end.
  StoredLine line_of(std::string_view text) const { return {encoded(text, encoding_), usual_end_}; }

  /// The file with other lines.
  std::string joined(const std::vector<StoredLine>& lines) const;

private:
  TextEncoding encoding_;
  std::string byte_order_mark_;
  std::vector<StoredLine> lines_;
  std::string usual_end_;
  std::string padding_;  ///< Zeros, or half a character, after the text.
};

}  // namespace twiddle
