#include "model/eq_files.h"

#include <fmt/core.h>
#include <unistd.h>

#include "base/paths.h"
#include "formats/audio/audio_encoding.h"
#include "formats/presets/referenced_files.h"
#include "model/settings_merge.h"

namespace twiddle {

using FileState = EqDocument::FileState;

EqFiles::EqFiles(EqEditor& editor, Settings& settings, Prompts& prompts, Notices& notices)
    : editor_(editor),
      settings_(settings),
      prompts_(prompts),
      notices_(notices),
      spares_(settings.curves().spares) {
  if (!spares_.empty()) {
    notices_.post(
        {.text = fmt::format("\"{}\" was set aside, and is not saved. It is kept in the list of presets.",
                             spares_.back().name),
         .action_label = "Open it",
         .action = [this, spare = spares_.back()] { open_spare(spare); }});
  }
  for (size_t side = 0; side < EqEditor::kSides; ++side) {
    StoredCurve curve = settings.curves().sides[side];
    try {
      editor_.document(side).restore(curve);
      if (editor_.document(side).can_undo())
        notices_.inform(title_of(side) +
                        " changed on disk while Twiddle was closed. Undo brings the old curve back.");
    } catch (const std::runtime_error& error) {
      curve.is_unsaved = true;
      spares_.push_back(curve);
      notices_.complain(
          fmt::format("A stored curve cannot be opened, and stays in the settings: {}", error.what()));
    }
  }
  editor_.restore_side(settings.curves().side);
}

StoredCurves EqFiles::stored() const {
  return {{editor_.document(0).stored(), editor_.document(1).stored()}, editor_.side(), spares()};
}

std::string EqFiles::title_of(size_t side) const {
  return fmt::format("\"{}\" (curve {})", editor_.document(side).name(), side == 0 ? 'A' : 'B');
}

void EqFiles::secure(size_t side, const std::string& reason, const Next& then) {
  editor_.document(side).look_at_files();
  if (!editor_.document(side).is_unsaved()) return then();
  prompts_.ask({"Save your curve?",
                fmt::format("{} is not saved, and {}.", title_of(side), reason),
                {{"Save", [this, side, then] { save_side(side, then); }}, {"Don't save", then}}});
}

void EqFiles::secure_all(const std::string& reason, const Next& then) {
  secure(0, reason, [this, reason, then] {
    if (editor_.document(1).preset() == editor_.document(0).preset()) return then();
    secure(1, reason, then);
  });
}

void EqFiles::before_replacing(size_t side, const std::string& newcomer, const Next& then) {
  const auto replace = [this, side, then] {
    std::vector<StoredCurve> settled = spares_;
    std::erase_if(settled,
                  [&](const StoredCurve& spare) { return !editor_.document(side).continues(spare); });
    then();
    for (const StoredCurve& spare : settled) std::erase(spares_, spare);
  };
  if (editor_.document(side).preset() == editor_.document(1 - side).preset()) return replace();
  secure(side, fmt::format("\"{}\" would replace it", newcomer), replace);
}

void EqFiles::open_on(size_t side, const LoadedPreset& loaded) {
  before_replacing(side, loaded.name, [this, side, loaded] {
    EqDocument& document = editor_.document(side);
    document.open(loaded);
    editor_.select(std::nullopt);
    if (!document.path().empty()) settings_.remember_file(document.path());
    tell_of_reading(side, loaded);
  });
}

void EqFiles::tell_of_reading(size_t side, const LoadedPreset& loaded) {
  for (const std::string& note : loaded.notes) notices_.inform(note);
  if (loaded.is_composed || loaded.ambiguous_shelf.empty() || loaded.reading.shelves != ShelfReading::kCorner)
    return;
  notices_.post(
      {.text = fmt::format("The shelves of \"{}\" are read as Equalizer APO reads them. Is it from AutoEq, "
                           "from before May 2023?",
                           loaded.name),
       .action_label = "Read as old AutoEq",
       .action = [this, side, loaded] {
         open_on(side, parse_preset(loaded.bytes, loaded.files.front(),
                                    PresetReading{.shelves = ShelfReading::kCentre}.as_for(loaded.preset)));
       }});
}

void EqFiles::open_file(const std::filesystem::path& path) {
  PresetReading reading;
  for (const StoredCurve& curve : stored().sides) {  // A file that is open goes on being read as it was.
    std::error_code error;
    if (std::filesystem::equivalent(curve.path, path, error)) reading.shelves = curve.shelves;
  }
  try {
    open(read_preset(path, reading));
  } catch (const PresetError& error) {
    if (!error.is_for_plugin) throw;
    reading.skips_plugins = true;
    prompts_.ask(
        {"Open it without its plug-ins?",
         fmt::format("{} uses a plug-in of Equalizer APO's, which Twiddle cannot run. Without it, the sound "
                     "will differ.",
                     path.filename().string()),
         {{"Open without", [this, path, reading] { open(read_preset(path, reading)); }}}});
  }
}

std::vector<StoredCurve> EqFiles::spares() const {
  std::vector<StoredCurve> waiting = spares_;
  std::erase_if(waiting, [&](const StoredCurve& spare) {
    return editor_.document(0).continues(spare) || editor_.document(1).continues(spare);
  });
  return waiting;
}

void EqFiles::set_aside(const StoredCurve& curve) {
  StoredCurves curves = stored();
  const size_t count = curves.spares.size();
  keep_curve(curve, curves);
  if (curves.spares.size() > count && std::ranges::count(spares_, curve) == 0) spares_.push_back(curve);
}

void EqFiles::open_spare(const StoredCurve& spare) {
  before_replacing(editor_.side(), spare.name, [this, side = editor_.side(), spare] {
    editor_.document(side).open(spare);
    editor_.select(std::nullopt);
  });
}

void EqFiles::ask_to_forget_spares() {
  const auto forget = [this] {
    for (const StoredCurve& spare : spares()) std::erase(spares_, spare);
  };
  prompts_.ask(
      {"Forget these curves?", "They were never saved, and cannot be had back.", {{"Forget", forget}}});
}

std::vector<std::filesystem::path> EqFiles::recent_presets() const {
  std::vector<std::filesystem::path> paths = settings_.recent_files();
  std::erase_if(paths, [](const std::filesystem::path& path) { return !has_extension(path, {".txt"}); });
  return paths;
}

void EqFiles::ask_to_open() {
  prompts_.ask_for_file({.title = "Open a preset or an impulse response",
                         .extensions = {".txt", ".csv", ".wav", ".flac", ".irs"},
                         .on_chosen = [this](const auto& path) { open_file(path); }});
}

void EqFiles::ask_for_response(const std::string& title, const UseResponse& use) {
  std::vector<std::string> extensions = readable_audio_extensions();
  extensions.emplace_back(".irs");
  prompts_.ask_for_file({.title = title,
                         .extensions = extensions,
                         .on_chosen = [use, &document = editor_.document(editor_.side())](const auto& path) {
                           Preset edited = document.preset();
                           use(edited, read_impulse_response(path));
                           document.edit(std::move(edited));
                           document.commit();
                           document.look_at_files();
                         }});
}

void EqFiles::ask_to_add_impulse_response() {
  ask_for_response("Add an impulse response", [](Preset& preset, const auto& response) {
    for (const Step& step : response_steps(response)) preset.add(step);
  });
}

void EqFiles::ask_for_reverb() {
  ask_for_response("Choose the impulse response of a room", [](Preset& preset, const auto& response) {
    Effects effects = effects_of(preset);
    effects.space = Space::of_file(response, effects.space.wet_percent);
    set_effects(preset, effects);
  });
}

void EqFiles::save_side(size_t side, const Next& then) {
  EqDocument& document = editor_.document(side);
  document.look_at_files();
  const std::filesystem::path path = document.path();
  if (document.file_state() == FileState::kAsRead && !document.has_edits()) {
    notices_.inform(path.string() + " is up to date.");
    if (then) then();
    return;
  }
  if (document.file_state() == FileState::kNone || ::access(path.c_str(), W_OK) != 0)
    return save_side_as(side, then);
  if (document.file_state() == FileState::kAsRead) return write(side, path, then);
  prompts_.ask(
      {"The file has changed",
       fmt::format("{} was changed outside this curve. Replacing it would lose that change.", path.string()),
       {{"Save as…", [this, side, then] { save_side_as(side, then); }},
        {"Replace it", [this, side, path, then] { write(side, path, then); }}}});
}

void EqFiles::save_side_as(size_t side, const Next& then) {
  const std::filesystem::path& own = editor_.document(side).path();
  prompts_.ask_for_file({"Save the preset",
                         true,
                         {".txt"},
                         own.empty() ? std::filesystem::path("My EQ.txt") : own,
                         [this, side, then](const auto& path) { write(side, path, then); }});
}

void EqFiles::write(size_t side, const std::filesystem::path& path, const Next& then) {
  for (const std::string& note : editor_.document(side).save_as(path)) notices_.inform(note);
  settings_.remember_file(path);
  notices_.inform("Saved " + path.string());
  if (then) then();
}

std::optional<Notice> EqFiles::file_banner(size_t side) {
  EqDocument& document = editor_.document(side);
  if (document.file_state() == FileState::kChanged) {
    return Notice{fmt::format("{} differs from its file, which has changed on disk.", title_of(side)), true,
                  "Take the file's", [&document] { document.take_file(); }};
  }
  if (document.file_state() == FileState::kUnreadable) {
    return Notice{fmt::format("{} stays as it was, since its file cannot be read: {}", title_of(side),
                              document.file_problem()),
                  true};
  }
  if (document.file_state() == FileState::kGone) {
    return Notice{fmt::format("The file of {} is gone: {}. The curve stays here.", title_of(side),
                              document.path().string()),
                  true};
  }
  return std::nullopt;
}

bool EqFiles::update() {
  bool has_news = false;
  for (size_t side = 0; side < EqEditor::kSides; ++side) {
    has_news = editor_.document(side).follow_files() || has_news;
    notices_.keep(fmt::format("file {}", side), file_banner(side));
    std::optional<Notice> response_banner;
    if (const std::string missing = editor_.document(side).missing_response(); !missing.empty()) {
      response_banner = {
          fmt::format("{} is without its impulse response until {} is back.", title_of(side), missing), true};
    }
    notices_.keep(fmt::format("response {}", side), std::move(response_banner));
  }
  return has_news;
}

}  // namespace twiddle
