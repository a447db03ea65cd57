#include "store/eq_document.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/output_file.h"
#include "base/paths.h"
#include "formats/presets/preset_limits.h"
#include "formats/presets/preset_update.h"
#include "formats/presets/preset_writer.h"
#include "formats/presets/referenced_files.h"

namespace twiddle {
namespace {

constexpr size_t kUndoSteps = 200;
constexpr size_t kMostOverwrittenTexts = 8;

/// FNV-1a of the file and of the curve that it gives, so that a change in an included file counts too.
std::string digest_of(const LoadedPreset& loaded) {
  uint64_t hash = 0xCBF29CE484222325;
  for (const unsigned char byte : loaded.bytes + preset_text(loaded.preset.in_plain_order()))
    hash = (hash ^ byte) * 0x100000001B3;
  return fmt::format("{:016x}", hash);
}

/// Comments aside, and however the preamp is split into lines.
bool sound_alike(const Preset& first, const Preset& second) {
  const auto plain_text = [](Preset preset) {
    preset.comments.clear();
    preset.set_common_preamp_db(0);
    return preset_text(preset.in_plain_order());
  };
  constexpr double kRoundingDb = 1e-5;
  return std::abs(first.common_preamp_db() - second.common_preamp_db()) < kRoundingDb &&
         plain_text(first) == plain_text(second);
}

/// What plays goes on, even if its file is away. Returns the first file that `held` lacks too.
std::string hold_missing_responses(Preset& read, const Preset& held) {
  const std::vector<Convolution> playing = held.all<Convolution>();
  std::string missing;
  read.change_all<Convolution>([&](Convolution& part) {
    if (!part.response->is_missing()) return;
    const auto same = std::ranges::find(playing, part.response->source,
                                        [](const Convolution& other) { return other.response->source; });
    if (same != playing.end()) {
      part.response = same->response;
    } else if (missing.empty()) {
      missing = part.response->source;
    }
  });
  return missing;
}

PresetReading lenient(ShelfReading shelves) {
  return {.shelves = shelves, .allows_missing_responses = true};
}

/// Version 1 of the settings did not store how the shelves were read, but the curve tells.
ShelfReading shelves_of(const StoredCurve& stored, const Preset& preset) {
  if (!stored.file_digest.empty() || !is_ordinary_file(stored.path)) return stored.shelves;
  try {
    const LoadedPreset centred = read_preset(stored.path, lenient(ShelfReading::kCentre));
    if (!centred.ambiguous_shelf.empty() && centred.preset.in_plain_order() == preset.in_plain_order())
      return ShelfReading::kCentre;
  } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): look_at_files() reports it.
  }
  return stored.shelves;
}

}  // namespace

EqDocument::EqDocument(std::function<void()> on_news) : on_news_(std::move(on_news)) {
  start_from(version_of({}));
}

std::string EqDocument::name() const {
  const std::string& name = current_.origin->name;
  return name == Origin{}.name && path().empty() &&
                 std::ranges::any_of(preset().steps,
                                     [](const Step& step) { return !std::holds_alternative<Preamp>(step); })
             ? "Untitled"
             : name;
}

std::string EqDocument::missing_response() const {
  for (const Convolution& part : preset().all<Convolution>()) {
    if (part.response->is_missing()) return part.response->source;
  }
  return {};
}

void EqDocument::edit(Preset preset) {
  require_within_limits(preset);
  current_.preset = std::move(preset);
}

void EqDocument::commit() {
  if (current_ == committed_) return;
  undo_.push_back(std::exchange(committed_, current_));
  if (undo_.size() > kUndoSteps) undo_.erase(undo_.begin());
  redo_.clear();
}

void EqDocument::step(std::vector<Version>& from, std::vector<Version>& to) {
  commit();
  if (from.empty()) return;
  to.push_back(std::exchange(current_, from.back()));
  from.pop_back();
  committed_ = current_;
  if (current_.origin == to.back().origin && missing_response().empty()) return;
  follows_file_ = false;  // Or taking the file could never be undone.
  look_at_files();
}

/// As its file was read the first time.
PresetReading EqDocument::reading() const {
  return lenient(current_.origin->text.reading.shelves).as_for(preset());
}

EqDocument::Origin EqDocument::origin_of(const LoadedPreset& loaded) {
  // A pipe can be read only once, so it is no file to come back to.
  const bool has_file =
      !loaded.is_composed && !loaded.files.empty() && is_ordinary_file(loaded.files.front());
  const bool can_be_had_again = has_file || loaded.files.empty() || loaded.is_composed;
  return {.name = loaded.name,
          .path = has_file ? std::filesystem::absolute(loaded.files.front()) : "",
          .text = has_file ? loaded : LoadedPreset{},
          .digest = has_file ? digest_of(loaded) : "",
          .kept = can_be_had_again ? std::optional(loaded.preset) : std::nullopt};
}

EqDocument::Version EqDocument::version_of(const StoredCurve& stored, std::span<const Convolution> held) {
  Version version{.origin = std::make_shared<Origin>(
                      Origin{.name = stored.name, .path = stored.path, .digest = stored.file_digest})};
  version.preset = parse_stored_preset(stored.preset_text, stored.name, held);
  version.origin->text.reading.shelves = shelves_of(stored, version.preset);
  if (!stored.is_unsaved) version.origin->kept = version.preset;
  return version;
}

void EqDocument::start_from(Version version) {
  committed_ = current_ = std::move(version);
  forget_undo();
  follows_file_ = !current_.origin->digest.empty();
  look_at_files();
}

void EqDocument::go_on_to(Version version) {
  commit();
  current_ = std::move(version);
  commit();
  follows_file_ = !current_.origin->digest.empty();
}

void EqDocument::open(const LoadedPreset& loaded) {
  go_on_to({loaded.preset, std::make_shared<Origin>(origin_of(loaded))});
  look_at_files();
}

void EqDocument::open(const StoredCurve& stored) {
  go_on_to(version_of(stored));
  current_.origin->opened = stored;
  look_at_files();
}

void EqDocument::take_file() {
  if (!is_ordinary_file(path())) throw std::runtime_error(path().string() + " is gone.");
  open(read_preset(path(), reading()));
}

void EqDocument::restore(const StoredCurve& stored) {
  start_from(version_of(stored));
}

void EqDocument::mirror(const StoredCurve& stored) {
  Version version = version_of(stored, preset().all<Convolution>());
  Origin& origin = *current_.origin;
  const bool has_same_files =
      stored.path == origin.path && stored.file_digest == origin.digest &&
      stored.shelves == origin.text.reading.shelves &&
      std::ranges::equal(version.preset.all<Convolution>(), preset().all<Convolution>(), {},
                         &Convolution::response, &Convolution::response);
  // Once the edits are gone, a change in the file that they held off is due.
  if (!has_same_files || (!stored.is_unsaved && file_state_ == FileState::kChanged)) {
    start_from(std::move(version));
    return;
  }
  origin.name = stored.name;
  origin.kept = std::move(version.origin->kept);
  current_.preset = std::move(version.preset);
  committed_ = current_;
  forget_undo();
}

void EqDocument::forget_undo() {
  undo_.clear();
  redo_.clear();
}

void EqDocument::start_as_copy_of(const EqDocument& other) {
  const Origin& source = *other.current_.origin;
  // Only what is built in is sure to stay as it is.
  start_from({other.preset(), std::make_shared<Origin>(
                                  Origin{.name = source.path.empty() ? source.name : source.name + " copy",
                                         .text = source.text,
                                         .kept = source.path.empty() ? source.kept : std::nullopt})});
}

StoredCurve EqDocument::stored() const {
  return {.name = name(),
          .path = path(),
          .preset_text = preset() == Preset{} ? "" : preset_text(preset()),
          .shelves = current_.origin->text.reading.shelves,
          .file_digest = current_.origin->digest,
          .is_unsaved = is_unsaved()};
}

/// After an undo past a save, the text from before that still has each band beside its comment.
const LoadedPreset& EqDocument::text_to_keep() const {
  const Origin& origin = *current_.origin;
  const auto earlier = std::ranges::find(origin.overwritten, preset(), &LoadedPreset::preset);
  return earlier == origin.overwritten.end() || origin.text.preset == preset() ? origin.text : *earlier;
}

std::vector<std::string> EqDocument::save_as(const std::filesystem::path& path) {
  UpdatedPreset updated;
  std::optional<LoadedPreset> saved;
  try {
    updated = update_preset_text(text_to_keep(), preset(), path);
    saved = parse_preset(updated.bytes, path, reading());
  } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): the plain text is tried next.
  }
  if (!saved || !sound_alike(saved->preset, preset())) {
    updated = update_preset_text({}, preset(), path);
    updated.notes.emplace_back(
        "A file that the preset included has changed, so the curve is written out in full.");
    saved = parse_preset(updated.bytes, path, reading());
  }
  write_whole_file(path, updated.bytes, IfExists::kReplace);

  commit();
  hold_missing_responses(saved->preset, preset());
  Origin origin = origin_of(*saved);
  origin.opened = current_.origin->opened;
  origin.overwritten = std::move(current_.origin->overwritten);
  if (!current_.origin->text.files.empty())
    origin.overwritten.insert(origin.overwritten.begin(), current_.origin->text);
  if (origin.overwritten.size() > kMostOverwrittenTexts) origin.overwritten.pop_back();
  *current_.origin = std::move(origin);
  committed_.preset = current_.preset = saved->preset;
  follows_file_ = true;
  look_at_files();
  return updated.notes;
}

bool EqDocument::follow_files() {
  if (!watcher_ || !watcher_->take_change()) return false;
  look_at_files();
  return true;
}

void EqDocument::look_at_files() {
  // Once more after a new watch, since a change just before it would go unseen.
  for (int round = 0; round < 3; ++round) {
    std::vector<std::filesystem::path> files;
    reread_responses(files);
    for (const std::filesystem::path& file : compare_with_file())
      files.push_back(std::filesystem::absolute(file));
    std::ranges::sort(files);
    files.erase(std::unique(files.begin(), files.end()), files.end());
    if (files == watched_files_) return;
    watcher_ = std::make_unique<FileWatcher>(files, on_news_);
    watched_files_ = std::move(files);
  }
}

std::vector<std::filesystem::path> EqDocument::compare_with_file() {
  file_problem_.clear();
  file_state_ = FileState::kNone;
  if (path().empty()) return {};
  std::vector<std::filesystem::path> files{path()};
  file_state_ = FileState::kGone;
  if (!is_ordinary_file(path())) return files;
  try {
    LoadedPreset on_disk = read_preset(path(), reading());
    files = on_disk.files;
    follow_or_hold_off(std::move(on_disk));
  } catch (const std::runtime_error& error) {
    if (const auto* unread = dynamic_cast<const PresetError*>(&error))
      files.insert(files.end(), unread->files.begin(), unread->files.end());
    file_state_ = FileState::kUnreadable;
    file_problem_ = error.what();
  }
  return files;
}

void EqDocument::follow_or_hold_off(LoadedPreset on_disk) {
  Origin read = origin_of(on_disk);
  const std::string missing = hold_missing_responses(on_disk.preset, preset());
  if (!missing.empty() &&
      read.digest != current_.origin->digest)  // Without it, the sound could be far louder.
    throw std::runtime_error(fmt::format("its impulse response {} cannot be read.", missing));
  // A stored curve may have the same steps in another order.
  if (!is_mid_gesture() && on_disk.preset.in_plain_order() == preset().in_plain_order())
    committed_.preset = current_.preset = on_disk.preset;
  read.kept = read.text.preset = on_disk.preset;

  if (read.digest == current_.origin->digest || on_disk.preset == preset()) {
    read.opened = current_.origin->opened;
    // Not past another program's edit, which they would undo.
    if (read.digest == current_.origin->digest) read.overwritten = std::move(current_.origin->overwritten);
    *current_.origin = std::move(read);
  } else if (follows_file_ && !has_edits()) {
    go_on_to({std::move(on_disk.preset), std::make_shared<Origin>(std::move(read))});
  } else {
    // After a restart, these are the only lines that there are to keep.
    if (current_.origin->text.files.empty()) current_.origin->text = std::move(read.text);
    follows_file_ = false;
    file_state_ = FileState::kChanged;
    return;
  }
  follows_file_ = true;
  file_state_ = FileState::kAsRead;
}

void EqDocument::reread_responses(std::vector<std::filesystem::path>& files) {
  for (const Convolution& part : preset().all<Convolution>()) {
    const std::filesystem::path& file = files.emplace_back(part.response->source);
    try {
      if (is_ordinary_file(file)) use_response(read_impulse_response(file));
    } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): the one that is held plays on.
    }
  }
}

/// In every step of undo: a response belongs to its file, and a new one is no edit.
void EqDocument::use_response(const std::shared_ptr<const ImpulseResponse>& response) {
  const auto use_in = [&](Preset& preset) {
    preset.change_all<Convolution>([&](Convolution& part) {
      if (part.response->source == response->source && part != Convolution{response, part.channels})
        part.response = response;
    });
  };
  const auto use_in_version = [&](Version& version) {
    use_in(version.preset);
    use_in(version.origin->text.preset);
    if (version.origin->kept) use_in(*version.origin->kept);
  };
  use_in_version(current_);
  use_in_version(committed_);
  std::ranges::for_each(undo_, use_in_version);
  std::ranges::for_each(redo_, use_in_version);
}

}  // namespace twiddle
