#pragma once

#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// The one reader of users' text files, and the pieces that their parsers share.
namespace twiddle {

constexpr size_t kMaxTextFileBytes = size_t{4} << 20;

/// Something wrong in a line of text. Whoever knows the file and the line number adds them.
class LineError : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The error for a failed system call: "cannot open song.wav: No such file or directory".
std::runtime_error file_error(std::string_view verb, const std::filesystem::path& path, int error_number);

/// The bytes of a file of up to `most_bytes`. Throws std::runtime_error, naming it.
std::string read_small_file(const std::filesystem::path& path, size_t most_bytes = kMaxTextFileBytes);

bool is_utf8(std::string_view bytes);

enum class TextEncoding { kUtf8, kUtf16LittleEndian, kUtf16BigEndian, kWindows1252 };

TextEncoding encoding_of(std::string_view bytes);

/// A line of UTF-8 in another encoding. One that Windows-1252 cannot hold stays UTF-8, which decode_lines()
/// also reads there.
std::string encoded(std::string_view line, TextEncoding encoding);

/// UTF-8 lines out of UTF-8, UTF-16 or Windows-1252 with any line ends. Throws std::runtime_error,
/// naming `file_name`, if the bytes are not text.
std::vector<std::string> decode_lines(std::string_view bytes, std::string_view file_name);

/// For parsing: trimmed, with ASCII letters in lower case, every run of any kind of space as one plain
/// space, and typographic minus signs as hyphens.
std::string simplified(std::string_view text);

/// Without any kind of space at either end.
std::string_view trimmed(std::string_view text);

std::string lower_case(std::string_view text);

/// The pieces between any of `separators`, without the empty ones.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

/// A finite number and nothing else, with a decimal point or comma, in any locale.
std::optional<double> parse_number(std::string_view text);

/// In quotes for a message: shortened if long, and with no control character to upset a terminal.
std::string quoted_excerpt(std::string_view text);

}  // namespace twiddle
