#pragma once

#include <string>
#include <string_view>
#include <vector>

// Text however it was saved.
namespace twiddle {

bool is_utf8(std::string_view bytes);

enum class TextEncoding { kUtf8, kUtf16LittleEndian, kUtf16BigEndian, kWindows1252 };

TextEncoding encoding_of(std::string_view bytes);

/// A line of UTF-8 in another encoding. One that Windows-1252 cannot hold stays UTF-8, which decode_lines()
/// also reads there.
std::string encoded(std::string_view line, TextEncoding encoding);

/// UTF-8 lines out of UTF-8, UTF-16 or Windows-1252 with any line ends. Throws std::runtime_error,
/// naming `file_name`, if the bytes are not text.
std::vector<std::string> decode_lines(std::string_view bytes, std::string_view file_name);

}  // namespace twiddle
