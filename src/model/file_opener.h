#pragma once

#include <filesystem>
#include <vector>

#include "model/eq_files.h"
#include "model/sound_control.h"

namespace twiddle {

/// Tells what kind a file is, and hands it to the part that wants it. Its commands throw std::runtime_error.
class FileOpener {
public:
  FileOpener(SoundControl& sound, EqFiles& eq_files, Settings& settings, Prompts& prompts)
      : sound_(sound), eq_files_(eq_files), settings_(settings), prompts_(prompts) {}

  /// A sound, a preset or a scale.
  void open(const std::filesystem::path& path);

  /// The sounds among them, and in the folders among them, play in turn.
  void open_all(const std::vector<std::filesystem::path>& paths);
  void ask_to_open();
  void ask_to_open_scale();

private:
  void open_scale(const std::filesystem::path& path);

  SoundControl& sound_;
  EqFiles& eq_files_;
  Settings& settings_;
  Prompts& prompts_;
};

}  // namespace twiddle
