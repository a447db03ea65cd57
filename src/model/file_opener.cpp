#include "model/file_opener.h"

#include "base/paths.h"
#include "base/small_file.h"
#include "base/text_encoding.h"
#include "engine/album_plan.h"
#include "formats/audio/audio_encoding.h"
#include "formats/curves/curve_file.h"
#include "formats/scala.h"

namespace twiddle {
namespace {

bool looks_like_text(const std::filesystem::path& path) {
  if (has_extension(path, {".txt"})) return true;
  try {
    return !decode_lines(read_small_file(path), "").empty();
  } catch (const std::runtime_error&) {
    return false;
  }
}

bool is_meant_to_be_played(const std::filesystem::path& path) {
  return !has_extension(path, {".scl", ".irs", ".toml"}) &&
         (is_named_as_audio(path) || !looks_like_text(path));
}

bool is_measured_curve(const std::filesystem::path& path) {
  return !has_extension(path, {".scl", ".irs", ".toml"}) && looks_like_curve(path);
}

}  // namespace

void FileOpener::open_all(const std::vector<std::filesystem::path>& paths) {
  std::vector<std::filesystem::path> sounds;
  std::vector<std::filesystem::path> others;
  std::vector<std::filesystem::path> curves;
  for (const std::filesystem::path& path : paths)
    (is_meant_to_be_played(path) ? sounds : is_measured_curve(path) ? curves : others).push_back(path);
  if (!curves.empty()) open_curves(curves);
  if (!sounds.empty()) sound_.play_files(tracks_among(sounds));
  for (const std::filesystem::path& path : others) {
    // An album's cue sheet and log come along when all its files are dropped.
    if (sounds.empty() || has_extension(path, {".txt", ".scl", ".irs"})) open(path);
  }
}

void FileOpener::open(const std::filesystem::path& path) {
  if (has_extension(path, {".scl"})) return open_scale(path);
  if (has_extension(path, {".toml"})) return open_piano(path);
  if (is_meant_to_be_played(path)) return sound_.play_files(tracks_among({path}));
  if (is_measured_curve(path)) return open_curves({path});
  eq_files_.open_file(path);
  settings_.choose([](Preferences& preferences) { preferences.window.view = View::kEqualize; });
}

void FileOpener::open_curves(const std::vector<std::filesystem::path>& paths) {
  measurements_.open_curves(paths);
  settings_.choose([](Preferences& preferences) { preferences.window.view = View::kMeasure; });
}

void FileOpener::open_scale(const std::filesystem::path& path) {
  settings_.choose([scale = read_scala(path)](Preferences& preferences) {
    preferences.tune.own_scale = scale;
    preferences.tune.tunes_piano = false;
    preferences.window.view = View::kTune;
  });
}

void FileOpener::open_piano(const std::filesystem::path& path) {
  pianos_.open(path);
  settings_.choose([](Preferences& preferences) {
    preferences.tune.tunes_piano = true;
    preferences.window.view = View::kTune;
  });
}

void FileOpener::ask_to_open() {
  std::vector<std::string> extensions = readable_audio_extensions();
  extensions.insert(extensions.begin(), {".txt", ".csv", ".frd"});
  prompts_.ask_for_file({.title = "Open sound, a preset or a curve",
                         .extensions = extensions,
                         .on_chosen = [this](const auto& path) { open(path); }});
}

void FileOpener::ask_to_open_scale() {
  prompts_.ask_for_file({.title = "Open a Scala scale",
                         .extensions = {".scl"},
                         .on_chosen = [this](const auto& path) { open_scale(path); }});
}

}  // namespace twiddle
