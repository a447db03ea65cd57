#include "plot/characters.h"

#include <array>
#include <bit>

namespace twiddle {
namespace {

/// By the number of bytes. A longer form than a code needs is no UTF-8.
constexpr std::array<char32_t, 5> kLeastCodes{0, 0, 0x80, 0x800, 0x10000};

}  // namespace

char32_t take_character(std::string_view& text) {
  const auto first = static_cast<unsigned char>(text.front());
  const size_t length = std::countl_one(first);
  if (length >= 2 && length <= 4 && length <= text.size()) {
    char32_t code = first & (0xFF >> length);
    size_t read = 1;
    for (; read < length && (text[read] & 0xC0) == 0x80; ++read) code = code << 6 | (text[read] & 0x3F);
    const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    if (read == length && code >= kLeastCodes[length] && code < kStrayByteCodes && !is_surrogate) {
      text.remove_prefix(length);
      return code;
    }
  }
  text.remove_prefix(1);
  return length == 0 ? first : kStrayByteCodes + first;
}

void append_character(std::string& text, char32_t code) {
  if (code < kLeastCodes[2] || code >= kStrayByteCodes) {
    text += static_cast<char>(code & 0xFF);
    return;
  }
  const int length = code >= kLeastCodes[4] ? 4 : code >= kLeastCodes[3] ? 3 : 2;
  text += static_cast<char>(0xFF00 >> length | code >> 6 * (length - 1));
  for (int left = length - 2; left >= 0; --left) text += static_cast<char>(0x80 | (code >> 6 * left & 0x3F));
}

std::string as_valid_utf8(std::string_view text) {
  std::string valid;
  while (!text.empty()) {
    const char32_t code = take_character(text);
    append_character(valid, code == 0 || code >= kStrayByteCodes ? kReplacementCharacter : code);
  }
  return valid;
}

}  // namespace twiddle
