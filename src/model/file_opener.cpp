#include "model/file_opener.h"

#include "base/text.h"
#include "formats/audio_encoding.h"
#include "formats/scala.h"
#include "model/folder_listing.h"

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

}  // namespace

void FileOpener::open(const std::filesystem::path& path) {
  if (has_extension(path, {".scl"})) return open_scale(path);
  if (has_extension(path, readable_audio_extensions()) || !looks_like_text(path))
    return sound_.play_file(path);
  eq_files_.open_file(path);
  settings_.choose([](Preferences& preferences) { preferences.window.view = View::kEqualize; });
}

void FileOpener::open_scale(const std::filesystem::path& path) {
  settings_.choose([scale = read_scala(path)](Preferences& preferences) {
    preferences.tune.own_scale = scale;
    preferences.window.view = View::kTune;
  });
}

void FileOpener::ask_to_open() {
  std::vector<std::string> extensions = readable_audio_extensions();
  extensions.insert(extensions.begin(), ".txt");
  prompts_.ask_for_file({.title = "Open sound or a preset",
                         .extensions = extensions,
                         .on_chosen = [this](const auto& path) { open(path); }});
}

void FileOpener::ask_to_open_scale() {
  prompts_.ask_for_file({.title = "Open a Scala scale",
                         .extensions = {".scl"},
                         .on_chosen = [this](const auto& path) { open_scale(path); }});
}

}  // namespace twiddle
