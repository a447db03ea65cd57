#pragma once

#include <filesystem>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace twiddle {

/// They come from a later release.
class NewerSettings : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Throws NewerSettings for one past `newest`, and std::runtime_error if there is none.
int read_version(auto& fields, int newest) {
  double version = 0;
  fields.number("version", version, 1, 1e15);
  if (version == 0)
    throw std::runtime_error(fields.problems().empty() ? "it names no version" : fields.problems().back());
  if (version > newest) throw NewerSettings("a later version of Twiddle wrote it");
  return static_cast<int>(version);
}

/// A file of settings that we write ourselves, and never lose: one that is damaged is copied before it is
/// replaced, and one of a later release is left alone.
class KeptFile {
public:
  /// Takes in what it can of the bytes, and returns their impossible values. It may throw.
  using Parse = std::function<std::vector<std::string>(std::string_view bytes)>;

  KeptFile(std::filesystem::path path, size_t most_bytes) : path_(std::move(path)), most_bytes_(most_bytes) {}

  const std::filesystem::path& path() const { return path_; }

  /// Calls `parse` if the file holds something new. Returns what to tell the user about damage, or nothing.
  /// Throws std::runtime_error if the file must not be written.
  std::string read(const Parse& parse);

  /// Whether read() found it missing or damaged.
  bool needs_writing() const { return needs_writing_; }

  /// After read(). Throws std::runtime_error.
  void write(std::string bytes);

private:
  std::filesystem::path keep_copy(const std::string& bytes) const;

  std::filesystem::path path_;
  size_t most_bytes_;
  std::string bytes_;  ///< As last read or written.
  bool needs_writing_ = true;
};

}  // namespace twiddle
