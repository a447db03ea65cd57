#include "base/paths.h"

#include <algorithm>

#include "base/text.h"

namespace twiddle {

bool has_extension(const std::filesystem::path& path, const std::vector<std::string>& extensions) {
  return std::ranges::count(extensions, lower_case(path.extension().string())) > 0;
}

bool is_ordinary_file(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored);
}

bool is_same_file(const std::filesystem::path& one, const std::filesystem::path& other) {
  std::error_code ignored;
  return std::filesystem::equivalent(one, other, ignored);
}

std::filesystem::path whole_path(const std::filesystem::path& path) {
  std::filesystem::path whole;
  for (const std::filesystem::path& part : std::filesystem::absolute(path.empty() ? "." : path)) {
    if (!part.empty() && part != ".") whole /= part;
  }
  return whole;
}

}  // namespace twiddle
