#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cli/command.h"
#include "engine/album_job.h"

namespace twiddle::cli {

/// The arguments of a command that turns a file into another, or many into a folder.
class FileOptions {
public:
  void declare_paths(Flags& flags);
  void declare_output(Flags& flags);

  /// Throws a UsageError if the paths and the flags do not go together.
  void check() const;

  const std::filesystem::path& output() const { return paths_.back(); }

  /// A file that the job also reads. No output may replace it, even with --force.
  void spare(const std::filesystem::path& path) { spared_.push_back(path); }

  /// Does the job and tells how it went. Throws if any file failed.
  void run(const MakeTreatment& treat) const;

  /// The same with a treatment of its own for each input.
  void run_each(const TreatInput& treat) const;

private:
  bool is_album() const;
  void run_one(const TreatInput& treat) const;
  void run_album(const TreatInput& treat) const;

  std::vector<std::filesystem::path> paths_;  ///< The last is the output.
  std::vector<std::filesystem::path> spared_;
  FileJob each_;
  std::string extension_;
};

}  // namespace twiddle::cli
