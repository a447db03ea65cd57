#include "base/small_file.h"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

namespace twiddle {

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

}  // namespace twiddle
