#include "model/eq_files.h"

#include <fmt/core.h>

#include "formats/audio_encoding.h"
#include "formats/preset_writer.h"
#include "formats/referenced_files.h"
#include "model/folder_listing.h"
#include "model/workspace.h"

namespace twiddle {

void EqFiles::open(const LoadedPreset& loaded) {
  const EqDocument& current = workspace_.editor.document();
  if (!current.is_unsaved()) return take(loaded);
  const auto go_on = [this, loaded] { take(loaded); };
  workspace_.question = {"Save your changes?",
                         fmt::format("\"{}\" has changes that are not saved, and \"{}\" would replace it.",
                                     current.name, loaded.name),
                         {{"Save", [this, go_on] { save(go_on); }}, {"Don't save", go_on}}};
}

void EqFiles::take(const LoadedPreset& loaded) {
  const std::filesystem::path path =
      loaded.files.empty() ? "" : std::filesystem::absolute(loaded.files.front());
  workspace_.editor.open({loaded.preset, loaded.name, path, loaded.preset});
  watched_path_ = path;
  watcher_ = PresetWatcher(loaded.files, loaded.reading);
  if (!path.empty()) workspace_.preferences.remember_file(path);
  for (const std::string& note : loaded.notes) workspace_.notices.inform(note);
  if (!loaded.ambiguous_shelf.empty() && loaded.reading.shelves == ShelfReading::kCorner) {
    workspace_.notices.post(
        {.text = fmt::format("The shelves of \"{}\" are read as Equalizer APO reads them. Is it from AutoEq, "
                             "from before May 2023?",
                             loaded.name),
         .action_label = "Read as old AutoEq",
         .action = [this, path] { open(read_preset(path, {.shelves = ShelfReading::kCentre})); }});
  }
}

void EqFiles::ask_to_open() {
  workspace_.file_request = {.title = "Open a preset",
                             .extensions = {".txt"},
                             .on_chosen = [this](const auto& path) { workspace_.open(path); }};
}

void EqFiles::ask_to_add_impulse_response() {
  workspace_.file_request = {
      .title = "Add an impulse response",
      .extensions = readable_audio_extensions(),
      .on_chosen = [this](const auto& path) {
        workspace_.editor.preset().convolutions.push_back({.response = read_impulse_response(path)});
      }};
}

void EqFiles::save(const std::function<void()>& then) {
  // Saving flattens Include lines and changes the layout, which another program's file should not get
  // unasked.
  if (written_path_.empty() || workspace_.editor.document().path != written_path_) return save_as(then);
  write_to(written_path_);
  if (then) then();
}

void EqFiles::save_as(const std::function<void()>& then) {
  const EqDocument& document = workspace_.editor.document();
  workspace_.file_request = {"Save the preset",
                             true,
                             {".txt"},
                             document.path.empty() ? std::filesystem::path("My EQ.txt") : document.path,
                             [this, then](const auto& path) {
                               write_to(path);
                               if (then) then();
                             }};
}

void EqFiles::write_to(const std::filesystem::path& path) {
  write_whole_file(path, preset_text(workspace_.editor.document().preset, path.parent_path()),
                   IfExists::kReplace);
  workspace_.editor.mark_saved(path);
  workspace_.preferences.remember_file(path);
  workspace_.notices.inform("Saved " + path.string());
  watcher_ = PresetWatcher({path});
  watched_path_ = written_path_ = path;
}

void EqFiles::ask_to_export() {
  const std::filesystem::path input = workspace_.engine.route().file;
  std::vector<std::string> extensions = writable_audio_extensions();
  const std::string extension = has_extension(input, extensions) ? input.extension().string() : ".flac";
  workspace_.file_request = {"Export the equalized sound", true, std::move(extensions),
                             input.parent_path() / (input.stem().string() + " (equalized)" + extension),
                             [this, input](const auto& path) {
                               const EqualizePreferences& preferences = workspace_.preferences.equalize;
                               export_job = std::make_unique<ExportJob>(EqFileJob{
                                   input, path, workspace_.editor.document().preset, preferences.phase,
                                   std::nullopt, preferences.headroom, IfExists::kReplace});
                             }};
}

void EqFiles::update() {
  if (export_job && export_job->is_done()) finish_export();
  follow_file();
}

void EqFiles::finish_export() {
  const std::unique_ptr<ExportJob> job = std::move(export_job);
  const EqFileResult result = job->take_result();
  for (const std::string& warning : result.warnings) workspace_.notices.inform(warning);
  const std::string lowered =
      result.lowered_db > 0 ? fmt::format(", {:.1f} dB lower so that it does not clip", result.lowered_db)
                            : "";
  workspace_.notices.inform(fmt::format("Exported {}{}", job->output().string(), lowered));
  if (result.clipped_samples > 0) {
    workspace_.notices.complain(fmt::format(
        "The export clips, by up to {:.1f} dB. Turn on Avoid clipping, and export again.", result.peak_db));
  }
}

void EqFiles::follow_file() {
  const EqDocument& document = workspace_.editor.document();
  if (document.path != watched_path_) {
    watched_path_ = document.path;
    watcher_ = document.path.empty() ? PresetWatcher() : PresetWatcher({document.path});
  }
  const std::optional<LoadedPreset> loaded = watcher_.poll();
  if (!loaded) return;
  written_path_.clear();
  if (!document.is_unsaved()) return take(*loaded);
  workspace_.notices.post(
      {.text = fmt::format("\"{}\" has changed on disk, and you have changes here.", loaded->name),
       .is_trouble = true,
       .action_label = "Take the file's",
       .action = [this, loaded] { take(*loaded); }});
}

}  // namespace twiddle
