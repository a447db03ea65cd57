#include "model/piano_shelf.h"

#include <fmt/core.h>

#include "base/folder_lock.h"
#include "base/output_file.h"
#include "base/small_file.h"
#include "base/text.h"
#include "store/piano_merge.h"

namespace twiddle {
namespace {

constexpr size_t kMostPianoNameBytes = 120;
constexpr const char* kPianoTopic = "piano";

}  // namespace

void PianoShelf::change(const std::function<void(Piano&)>& edit) {
  const StoredPiano before = stored_;
  edit(stored_.piano);
  follow_with_curve(stored_, before.piano);
  if (stored_.curve != before.curve) missing_ranges_ = unmeasured_ranges(stored_.piano);
}

void PianoShelf::list_files() {
  std::multimap<std::filesystem::file_time_type, std::filesystem::path, std::greater<>> by_time;
  std::error_code error;
  for (const std::filesystem::directory_entry& entry : std::filesystem::directory_iterator(folder_, error)) {
    if (entry.path().extension() == ".toml") by_time.emplace(entry.last_write_time(error), entry.path());
  }
  files_.clear();
  for (const auto& [time, path] : by_time) files_.push_back(path);
}

std::filesystem::path PianoShelf::path_for(const std::string& name) const {
  std::string file_name = name;
  std::ranges::replace_if(
      file_name, [](unsigned char letter) { return letter == '/' || letter < ' '; }, '-');
  return folder_ / (file_name + ".toml");
}

std::string PianoShelf::free_name(const std::string& name) const {
  std::string free = name;
  std::error_code error;
  for (int number = 2; std::filesystem::exists(path_for(free), error); ++number)
    free = fmt::format("{} {}", name, number);
  return free;
}

void PianoShelf::take_up(const StoredPiano& stored, std::string name) {
  stored_ = synced_ = stored;
  name_ = std::move(name);
  missing_ranges_ = unmeasured_ranges(stored_.piano);
  file_.reset();
  ++opening_count_;
  list_files();
  notices_.keep(kPianoTopic, std::nullopt);
}

void PianoShelf::open_latest_once() {
  if (opening_count_ > 0) return;
  start_new();
  if (!files_.empty()) open(std::filesystem::path(files_.front()));
}

void PianoShelf::start_new() {
  secure([this] {
    const Piano blank;
    take_up({blank, curve_of(blank)}, free_name("My piano"));
  });
}

void PianoShelf::open(const std::filesystem::path& path) {
  secure([this, path] {
    take_up(read_piano(path), path.stem());
    if (std::error_code error; std::filesystem::equivalent(path, path_for(name_), error)) {
      file_.emplace(path_for(name_), kMostPianoFileBytes);
    } else {
      synced_ = {};
      save();
    }
  });
}

void PianoShelf::ask_to_open() {
  prompts_.ask_for_file({.title = "Open a piano's tuning",
                         .extensions = {".toml"},
                         .on_chosen = [this](const auto& path) { open(path); }});
}

void PianoShelf::ask_to_save_copy() {
  prompts_.ask_for_file({.title = "Save a copy of this piano",
                         .saves = true,
                         .extensions = {".toml"},
                         .suggestion = path_for(name_).filename(),
                         .on_chosen = [this](const std::filesystem::path& path) {
                           write_whole_file(path, piano_text(stored_), IfExists::kReplace);
                           notices_.inform("Saved " + path.string());
                         }});
}

void PianoShelf::rename(const std::string& name) {
  const std::string wanted = path_for(std::string(trimmed(name))).stem();
  if (wanted == name_) return;
  if (trimmed(name).empty() || wanted.size() > kMostPianoNameBytes)
    throw std::runtime_error(fmt::format("A piano's name has 1 to {} bytes.", kMostPianoNameBytes));
  if (free_name(wanted) != wanted)
    throw std::runtime_error(fmt::format("There is a piano named \"{}\" already.", wanted));
  if (std::error_code error; file_ && std::filesystem::exists(file_->path(), error)) {
    const FolderLock lock(folder_);
    std::filesystem::rename(file_->path(), path_for(wanted), error);
    if (error) throw file_error("rename", file_->path(), error.value());
    file_.emplace(path_for(wanted), kMostPianoFileBytes);
    list_files();
  } else {
    file_.reset();
    synced_ = {};
  }
  name_ = wanted;
  save();
}

void PianoShelf::write() {
  if (folder_.empty()) throw std::runtime_error("there is no home folder to keep it in");
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (error) throw file_error("create", folder_, error.value());
  const FolderLock lock(folder_);
  if (!file_) name_ = free_name(name_);
  KeptFile file = file_.value_or(KeptFile(path_for(name_), kMostPianoFileBytes));
  const std::string damage = file.read([&](std::string_view bytes) {
    const StoredPiano theirs = parse_piano(bytes);
    merge_pianos(stored_, synced_, theirs);
    synced_ = theirs;
    missing_ranges_ = unmeasured_ranges(stored_.piano);
    return std::vector<std::string>();
  });
  if (!damage.empty()) notices_.complain(damage);
  if (file_) file_ = file;  // So that a damaged one is copied only once.
  file.write(piano_text(stored_));
  file_ = std::move(file);
  synced_ = stored_;
}

bool PianoShelf::save() {
  if (!needs_saving()) return true;
  try {
    write();
    list_files();
    notices_.keep(kPianoTopic, std::nullopt);
  } catch (const std::runtime_error& error) {
    notices_.keep(kPianoTopic, Notice{.text = fmt::format("The piano is not saved: {}", error.what()),
                                      .is_trouble = true,
                                      .action_label = "Save a copy…",
                                      .action = [this] { ask_to_save_copy(); }});
  }
  return !needs_saving();
}

void PianoShelf::secure(const std::function<void()>& then) {
  if (save()) return then();
  prompts_.ask({"This piano is not saved",
                "Its file cannot be written. Unless you have saved a copy, its latest work would be lost.",
                {{"Save a copy…", [this] { ask_to_save_copy(); }}, {"Go on", then}}});
}

}  // namespace twiddle
