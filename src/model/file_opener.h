#pragma once

#include <filesystem>
#include <vector>

#include "model/eq_files.h"
#include "model/measurements.h"
#include "model/piano_shelf.h"
#include "model/sound_control.h"

namespace twiddle {

/// Tells what kind a file is, and hands it to the part that wants it. Its commands throw std::runtime_error.
class FileOpener {
public:
  FileOpener(SoundControl& sound, EqFiles& eq_files, Measurements& measurements, PianoShelf& pianos,
             Settings& settings, Prompts& prompts)
      : sound_(sound),
        eq_files_(eq_files),
        measurements_(measurements),
        pianos_(pianos),
        settings_(settings),
        prompts_(prompts) {}

  /// A sound, a preset, a measured curve, a scale or a piano.
  void open(const std::filesystem::path& path);

  /// The sounds among them, and in the folders among them, play in turn.
  void open_all(const std::vector<std::filesystem::path>& paths);
  void ask_to_open();
  void ask_to_open_scale();

private:
  void open_scale(const std::filesystem::path& path);
  void open_piano(const std::filesystem::path& path);
  void open_curves(const std::vector<std::filesystem::path>& paths);

  SoundControl& sound_;
  EqFiles& eq_files_;
  Measurements& measurements_;
  PianoShelf& pianos_;
  Settings& settings_;
  Prompts& prompts_;
};

}  // namespace twiddle
