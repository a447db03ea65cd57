#include "base/stored_lines.h"

#include <algorithm>
#include <array>
#include <utility>
#include "base/text_encoding.h"

namespace twiddle {

StoredLines::StoredLines(std::string_view bytes) : encoding_(encoding_of(bytes)) {
  if (const std::string mark = encoded("\uFEFF", encoding_); bytes.starts_with(mark)) byte_order_mark_ = mark;
  bytes.remove_prefix(byte_order_mark_.size());

  const std::string zero = encoded(std::string_view("\0", 1), encoding_);
  const std::array ends{encoded("\r\r\n", encoding_), encoded("\r\n", encoding_), encoded("\r", encoding_),
                        encoded("\n", encoding_)};
  StoredLine line;
  while (bytes.size() >= zero.size() && !bytes.starts_with(zero)) {
    const auto end =
        std::ranges::find_if(ends, [&](const std::string& one) { return bytes.starts_with(one); });
    if (end == ends.end()) {
      line.bytes += bytes.substr(0, zero.size());
      bytes.remove_prefix(zero.size());
    } else {
      lines_.push_back({std::exchange(line.bytes, {}), *end});
      bytes.remove_prefix(end->size());
    }
  }
  usual_end_ = lines_.empty() ? ends.back() : lines_.front().end;
  if (!line.bytes.empty()) lines_.push_back(line);
  padding_ = bytes;
}

std::string StoredLines::joined(const std::vector<StoredLine>& lines) const {
  std::string bytes = byte_order_mark_;
  for (const StoredLine& line : lines)
    (bytes += line.bytes) += line.end.empty() && &line != &lines.back() ? usual_end_ : line.end;
  bytes += padding_;
  // UTF-16 without a mark is known by its share of ASCII, which may have become too small.
  const bool is_utf16 = encoding_ != TextEncoding::kUtf8 && encoding_ != TextEncoding::kWindows1252;
  return is_utf16 && encoding_of(bytes) != encoding_ ? encoded("\uFEFF", encoding_) + bytes : bytes;
}

}  // namespace twiddle
