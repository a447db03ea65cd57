#include "base/text_encoding.h"

#include <fmt/core.h>

#include <array>
#include <stdexcept>

namespace twiddle {
namespace {

constexpr std::string_view kUtf8ByteOrderMark = "\xEF\xBB\xBF";

constexpr std::u32string_view kFrom0x80 =
    U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";  // In Windows-1252.

void append_utf8(std::string& text, char32_t code) {
  const int extra = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<unsigned, 4> kLead{0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(kLead[extra] | code >> (6 * extra));
  for (int i = extra - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
}

std::string from_utf16(std::string_view bytes, bool big_endian) {
  const auto unit_at = [&](size_t i) -> char32_t {
    return static_cast<unsigned char>(bytes[i + (big_endian ? 0 : 1)]) << 8 |
           static_cast<unsigned char>(bytes[i + (big_endian ? 1 : 0)]);
  };
  std::string text;
  for (size_t i = 0; i + 1 < bytes.size(); i += 2) {
    char32_t code = unit_at(i);
    if ((code & 0xFC00) == 0xD800 && i + 3 < bytes.size() && (unit_at(i + 2) & 0xFC00) == 0xDC00) {
      i += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(i) & 0x3FF));
    }
    append_utf8(text, (code & 0x1FF800) == 0xD800 ? 0xFFFD : code);
  }
  return text;
}

std::string from_windows_1252(std::string_view bytes) {
  std::string text;
  for (const unsigned char byte : bytes)
    append_utf8(text, byte >= 0x80 && byte < 0xA0 ? kFrom0x80[byte - 0x80] : byte);
  return text;
}

std::u32string code_points(std::string_view utf8) {
  std::u32string codes;
  for (const unsigned char byte : utf8) {
    if ((byte & 0xC0) == 0x80) {
      codes.back() = codes.back() << 6 | (byte & 0x3F);
    } else {
      codes += static_cast<char32_t>(byte & (byte >= 0xF0   ? 0x07
                                             : byte >= 0xE0 ? 0x0F
                                             : byte >= 0xC0 ? 0x1F
                                                            : 0x7F));
    }
  }
  return codes;
}

std::string to_utf16(std::string_view utf8, bool big_endian) {
  std::string bytes;
  const auto append_unit = [&](char32_t unit) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  };
  for (const char32_t code : code_points(utf8)) {
    if (code >= 0x10000) append_unit(0xD800 | ((code - 0x10000) >> 10 & 0x3FF));
    append_unit(code >= 0x10000 ? 0xDC00 | (code & 0x3FF) : code);
  }
  return bytes;
}

std::string to_windows_1252(std::string_view utf8) {
  std::string bytes;
  for (const char32_t code : code_points(utf8)) {
    const size_t special = kFrom0x80.find(code);
    bytes += static_cast<char>(special == std::u32string_view::npos ? code : 0x80 + special);
  }
  const bool reads_back = !is_utf8(bytes) && from_windows_1252(bytes) == utf8;
  return reads_back ? bytes : std::string(utf8);
}

std::string to_utf8(std::string_view bytes) {
  const TextEncoding encoding = encoding_of(bytes);
  if (encoding == TextEncoding::kUtf8 || encoding == TextEncoding::kWindows1252) return std::string(bytes);
  return from_utf16(bytes, encoding == TextEncoding::kUtf16BigEndian);
}

}  // namespace

bool is_utf8(std::string_view bytes) {
  int owed = 0;
  unsigned char before = 0;
  for (const unsigned char byte : bytes) {
    // A longer form than needed, half of a UTF-16 pair, or past the last character.
    if ((before == 0xE0 && byte < 0xA0) || (before == 0xF0 && byte < 0x90) ||
        (before == 0xED && byte >= 0xA0) || (before == 0xF4 && byte >= 0x90))
      return false;
    before = byte;
    if (((byte & 0xC0) == 0x80) != (owed > 0) || byte == 0xC0 || byte == 0xC1 || byte > 0xF4) return false;
    owed = owed > 0 ? owed - 1 : byte >= 0xF0 ? 3 : byte >= 0xE0 ? 2 : byte >= 0xC0 ? 1 : 0;
  }
  return owed == 0;
}

TextEncoding encoding_of(std::string_view bytes) {
  // Without a mark, UTF-16 shows in the zero that pads each ASCII character.
  std::array<size_t, 2> zeros{};
  for (size_t i = 0; i < bytes.size(); ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
  if (bytes.starts_with("\xFF\xFE") || (zeros[1] > bytes.size() / 4 && zeros[0] < zeros[1] / 4))
    return TextEncoding::kUtf16LittleEndian;
  if (bytes.starts_with("\xFE\xFF") || (zeros[0] > bytes.size() / 4 && zeros[1] < zeros[0] / 4))
    return TextEncoding::kUtf16BigEndian;
  return bytes.starts_with(kUtf8ByteOrderMark) || is_utf8(bytes) ? TextEncoding::kUtf8
                                                                 : TextEncoding::kWindows1252;
}

std::string encoded(std::string_view line, TextEncoding encoding) {
  const std::string utf8 = is_utf8(line) ? std::string(line) : from_windows_1252(line);
  if (encoding == TextEncoding::kWindows1252) return to_windows_1252(utf8);
  return encoding == TextEncoding::kUtf8 ? utf8 : to_utf16(utf8, encoding == TextEncoding::kUtf16BigEndian);
}

std::vector<std::string> decode_lines(std::string_view bytes, std::string_view file_name) {
  const std::string text = to_utf8(bytes);
  if (text.find('\0') < text.find_last_not_of('\0') + 1) {
    throw std::runtime_error(fmt::format("{} is not a text file. Is it the right one?", file_name));
  }
  std::vector<std::string> lines;
  for (std::string_view rest = text.c_str(); !rest.empty();) {
    std::string_view line = rest.substr(0, rest.find_first_of("\r\n"));
    rest.remove_prefix(line.size());
    rest.remove_prefix(rest.starts_with("\r\r\n") ? 3 : rest.starts_with("\r\n") ? 2 : rest.empty() ? 0 : 1);
    if (line.starts_with(kUtf8ByteOrderMark)) line.remove_prefix(kUtf8ByteOrderMark.size());
    // Line by line, since a file that was edited on two systems can hold both.
    lines.push_back(is_utf8(line) ? std::string(line) : from_windows_1252(line));
  }
  return lines;
}

}  // namespace twiddle
