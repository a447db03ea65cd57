#pragma once

#include <string>
#include <string_view>

// UTF-8, one character at a time. A file's name may hold any bytes, so those that are no UTF-8 are kept too.
namespace twiddle {

/// A stray byte has this code plus its value, which is beyond Unicode.
constexpr char32_t kStrayByteCodes = 0x110000;
constexpr char32_t kReplacementCharacter = 0xFFFD;

/// Takes the first character off `text`, which must not be empty.
char32_t take_character(std::string_view& text);
void append_character(std::string& text, char32_t code);

/// With the replacement character for each stray byte and each zero.
std::string as_valid_utf8(std::string_view text);

}  // namespace twiddle
