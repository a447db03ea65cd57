#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>

namespace twiddle {

constexpr size_t kMaxTextFileBytes = size_t{4} << 20;

/// The error for a failed system call: "cannot open song.wav: No such file or directory".
std::runtime_error file_error(std::string_view verb, const std::filesystem::path& path, int error_number);

/// The bytes of a file of up to `most_bytes`. Throws std::runtime_error, naming it.
std::string read_small_file(const std::filesystem::path& path, size_t most_bytes = kMaxTextFileBytes);

}  // namespace twiddle
