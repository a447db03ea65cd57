#include "store/kept_file.h"

#include <fmt/core.h>

#include "base/output_file.h"
#include "base/small_file.h"

namespace twiddle {

std::string KeptFile::read(const Parse& parse) {
  std::error_code error;
  if (!std::filesystem::exists(path_, error)) {
    needs_writing_ = true;
    return {};
  }
  if (!std::filesystem::is_regular_file(path_, error))
    throw std::runtime_error(path_.string() + " is no ordinary file.");
  std::string bytes = read_small_file(path_, most_bytes_);
  if (bytes == bytes_) return {};
  std::string damage;
  try {
    if (const std::vector<std::string> problems = parse(bytes); !problems.empty()) damage = problems.front();
  } catch (const NewerSettings& newer) {
    throw std::runtime_error(fmt::format("{} is left as it is, since {}.", path_.string(), newer.what()));
  } catch (const std::runtime_error& unreadable) {
    damage = unreadable.what();
  }
  if (!damage.empty()) {
    damage = fmt::format("The settings could not be read whole ({}). A copy is kept as {}.", damage,
                         keep_copy(bytes).string());
  }
  needs_writing_ = !damage.empty();
  bytes_ = std::move(bytes);
  return damage;
}

/// A copy, not a move: the file may be a link into the user's own collection.
std::filesystem::path KeptFile::keep_copy(const std::string& bytes) const {
  std::error_code error;
  std::filesystem::path copy = path_.string() + ".damaged";
  for (int number = 2; std::filesystem::exists(copy, error); ++number)
    copy = fmt::format("{}.damaged-{}", path_.string(), number);
  write_whole_file(copy, bytes, IfExists::kRefuse);
  return copy;
}

void KeptFile::write(std::string bytes) {
  if (bytes.size() > most_bytes_)
    throw std::runtime_error(fmt::format("they would pass {} MiB, the limit.", most_bytes_ >> 20));
  write_whole_file(path_, bytes, IfExists::kReplace);
  bytes_ = std::move(bytes);
  needs_writing_ = false;
}

}  // namespace twiddle
