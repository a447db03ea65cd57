#pragma once

#include <filesystem>
#include <optional>

#include "base/paths.h"
#include "base/text.h"
#include "cli/command.h"
#include "plot/curve_picture.h"

namespace twiddle::cli {

/// --plot. Without it, open() and write() do nothing. The command declares --force.
class PlotOption {
public:
  void declare(Flags& flags) {
    flags.add({"--plot", "OUT.png", "Also draw it as a picture"}, [this](const std::string& typed) {
      path_ = typed;
      if (!has_extension(path_, {".png"}))
        throw UsageError("writes a PNG file, so its name must end in .png");
    });
  }

  bool is_wanted() const { return !path_.empty(); }
  const std::filesystem::path& path() const { return path_; }

  /// Throws a UsageError if that other output is the same file.
  void keep_apart_from(const std::filesystem::path& output) const {
    if (is_wanted() && weakly_canonical(absolute(path_)) == weakly_canonical(absolute(output)))
      throw UsageError("-o and --plot name the same file");
  }

  /// Before the work, so that none is done in vain for a file that cannot be written.
  void open(IfExists if_exists) {
    if (is_wanted()) file_.emplace(path_, if_exists);
  }

  void write(const CurvePicture& picture) {
    if (!file_) return;
    file_->write(picture.draw().png_bytes());
    file_->commit();
  }

private:
  std::filesystem::path path_;
  std::optional<OutputFile> file_;
};

}  // namespace twiddle::cli
