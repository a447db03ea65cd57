#include "base/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <memory>
#include <system_error>

namespace twiddle {
namespace {

constexpr std::string_view kUtf8ByteOrderMark = "\xEF\xBB\xBF";

/// No-break, figure, thin, narrow no-break, en, em and ideographic spaces among them.
constexpr std::array<std::string_view, 11> kSpaces{" ",      "\t",     "\f",     "\v",     "\u00A0", "\u2007",
                                                   "\u2009", "\u202F", "\u2002", "\u2003", "\u3000"};
constexpr std::array<std::string_view, 5> kMinusSigns{"\u2212", "\u2013", "\u2012", "\u2010", "\u2011"};
constexpr std::array<std::string_view, 4> kInvisibles{kUtf8ByteOrderMark, "\u200B", "\u200E", "\x1A"};

constexpr std::u32string_view kFrom0x80 =
    U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";  // In Windows-1252.

/// The length of whichever of `marks` starts `text`, or 0.
template <size_t N>
size_t leading(std::string_view text, const std::array<std::string_view, N>& marks) {
  for (const std::string_view mark : marks) {
    if (!text.empty() && text[0] == mark[0] && text.starts_with(mark)) return mark.size();
  }
  return 0;
}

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

std::runtime_error file_error(std::string_view verb, const std::filesystem::path& path, int error_number) {
  const char* way_out = "";
  if (error_number == ENOENT) way_out = ". Check the name and the folder.";
  if (error_number == EACCES) way_out = ". Check who may use it.";
  if (error_number == ENOSPC || error_number == EDQUOT) way_out = ". Free some space or choose another disk.";
  return std::runtime_error(fmt::format("cannot {} {}: {}{}", verb, path.string(),
                                        std::generic_category().message(error_number), way_out));
}

std::string read_small_file(const std::filesystem::path& path, size_t most_bytes) {
  const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "rbe"), &std::fclose);
  if (!file) throw file_error("open", path, errno);
  std::string bytes;
  std::array<char, 16384> chunk{};
  while (const size_t count = std::fread(chunk.data(), 1, chunk.size(), file.get())) {
    bytes.append(chunk.data(), count);
    if (bytes.size() > most_bytes) {
      throw std::runtime_error(
          fmt::format("{} is larger than {} MiB, the limit for a text file. Is it the right one?",
                      path.string(), most_bytes >> 20));
    }
  }
  if (std::ferror(file.get()) != 0) throw file_error("read", path, errno);
  return bytes;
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
