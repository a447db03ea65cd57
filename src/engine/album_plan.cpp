#include "engine/album_plan.h"

#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstring>
#include <optional>
#include <set>

#include "base/paths.h"
#include "base/small_file.h"
#include "base/text.h"
#include "formats/audio/audio_encoding.h"

namespace twiddle {
namespace {

namespace fs = std::filesystem;

constexpr size_t kMostKindsNamed = 8;

/// The same for all names of one file, and nothing if there is no such file.
using FileIdentity = std::optional<std::pair<dev_t, ino_t>>;

FileIdentity identity_on_disk(const fs::path& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) return std::nullopt;
  return std::pair(status.st_dev, status.st_ino);
}

/// Also of "." and "album/".
fs::path name_of_folder(const fs::path& folder) {
  const fs::path whole = fs::absolute(folder).lexically_normal();
  return (whole.has_filename() ? whole : whole.parent_path()).filename();
}

std::runtime_error no_audio_error(const std::vector<fs::path>& inputs) {
  return std::runtime_error(
      fmt::format("there is no audio file in {}", inputs.size() == 1 ? inputs[0].string() : "these inputs"));
}

class AlbumPlanner {
public:
  AlbumPlanner(const fs::path& output_folder, std::string extension)
      : output_identity_(identity_on_disk(output_folder)), extension_(std::move(extension)) {}

  void add_track(const fs::path& input, const fs::path& folder) {
    fs::path output = folder / input.filename();
    if (!extension_.empty()) {
      output.replace_extension(extension_);
    } else if (!has_extension(input, writable_audio_extensions())) {
      output.replace_extension(".flac");
    }
    add_once({input, output}, plan_.tracks);
  }

  /// Whatever its name, it is tried as sound, unless it is the cover that came with a "*".
  void add_named_file(const fs::path& input, const fs::path& folder) {
    if (is_named_as_picture(input)) return add_once({input, folder / input.filename()}, plan_.pictures);
    add_track(input, folder);
  }

  void add_folder(const fs::path& input, const fs::path& output) {
    const FileIdentity identity = identity_on_disk(input);
    if (!open_folders_.insert(identity).second) return;  // A link has led back up.
    for (const fs::path& path : visible_entries_of(input)) {
      std::error_code error;
      if (fs::is_directory(path, error)) {
        if (identity_on_disk(path) != output_identity_) add_folder(path, output / path.filename());
      } else if ((is_named_as_audio(path) || is_named_as_picture(path)) && !fs::is_other(path, error)) {
        add_named_file(path, output);
      } else {
        ++left_out_count_;
        left_out_kinds_.insert(path.has_extension() ? lower_case(path.extension().string())
                                                    : path.filename().string());
      }
    }
    open_folders_.erase(identity);
  }

  const AlbumPlan& so_far() const { return plan_; }

  AlbumPlan finish() {
    tell_names_apart(plan_.tracks);
    tell_names_apart(plan_.pictures);
    refuse_to_replace_inputs();
    // A cover that is in its place already, as when the tracks only change their type.
    std::erase_if(plan_.pictures, [](const AlbumPlan::Entry& picture) {
      const FileIdentity there = identity_on_disk(picture.output);
      return there && there == identity_on_disk(picture.input);
    });
    note_what_is_left_out();
    return std::move(plan_);
  }

private:
  void add_once(AlbumPlan::Entry entry, std::vector<AlbumPlan::Entry>& entries) {
    const FileIdentity identity = identity_on_disk(entry.input);
    if (!identity || added_.emplace(identity, entry.output).second) entries.push_back(std::move(entry));
  }

  /// Hidden files are not the user's: macOS leaves a "._song.flac" beside each song.
  std::vector<fs::path> visible_entries_of(const fs::path& folder) {
    std::vector<fs::path> paths;
    std::error_code error;
    for (fs::directory_iterator at(folder, error); !error && at != fs::directory_iterator();
         at.increment(error)) {
      if (!at->path().filename().string().starts_with('.')) paths.push_back(at->path());
    }
    if (error) plan_.unreadable_folders.push_back({folder, file_error("read", folder, error.value()).what()});
    std::ranges::sort(paths, [](const fs::path& a, const fs::path& b) {
      return ::strverscmp(a.c_str(), b.c_str()) < 0;  // Track 2 comes before track 10.
    });
    return paths;
  }

  /// In any letter case, since a player's memory card takes those for one name.
  void tell_names_apart(std::vector<AlbumPlan::Entry>& entries) {
    std::set<std::string> taken;
    const auto claim = [&](const fs::path& path) { return taken.insert(lower_case(path.string())).second; };
    std::vector<AlbumPlan::Entry*> latecomers;
    for (const bool keeps_name : {true, false}) {
      for (AlbumPlan::Entry& entry : entries) {
        if ((entry.input.filename() == entry.output.filename()) == keeps_name && !claim(entry.output))
          latecomers.push_back(&entry);
      }
    }
    for (AlbumPlan::Entry* entry : latecomers) {
      const fs::path wanted = entry->output;
      for (int number = 2; !claim(entry->output); ++number) {
        entry->output.replace_filename(
            fmt::format("{} ({}){}", wanted.stem().string(), number, wanted.extension().string()));
      }
      plan_.notes.push_back(fmt::format("{} becomes {}, since another file takes its name",
                                        entry->input.string(), entry->output.string()));
    }
  }

  /// A run that stopped half-way would leave an album that is part old and part new, with no way back.
  void refuse_to_replace_inputs() const {
    std::set<FileIdentity> inputs;
    for (const AlbumPlan::Entry& track : plan_.tracks) inputs.insert(identity_on_disk(track.input));
    inputs.erase(std::nullopt);
    for (const AlbumPlan::Entry& track : plan_.tracks) {
      if (inputs.contains(identity_on_disk(track.output))) {
        throw std::runtime_error(
            fmt::format("{} is one of the inputs, and would be replaced. Choose another output folder.",
                        track.output.string()));
      }
    }
  }

  void note_what_is_left_out() {
    if (left_out_count_ == 0) return;
    std::vector<std::string> kinds(left_out_kinds_.begin(), left_out_kinds_.end());
    if (kinds.size() > kMostKindsNamed) {
      kinds.resize(kMostKindsNamed);
      kinds.emplace_back("…");
    }
    plan_.notes.push_back(fmt::format("left out {} {} not named as sound or a picture: {}", left_out_count_,
                                      left_out_count_ == 1 ? "file that is" : "files that are",
                                      fmt::join(kinds, " ")));
  }

  const FileIdentity output_identity_;
  const std::string extension_;
  AlbumPlan plan_;
  std::set<FileIdentity> open_folders_;
  std::set<std::pair<FileIdentity, fs::path>> added_;
  size_t left_out_count_ = 0;
  std::set<std::string> left_out_kinds_;
};

}  // namespace

bool is_named_as_audio(const fs::path& path) {
  return has_extension(path, readable_audio_extensions());
}

bool is_named_as_picture(const fs::path& path) {
  return has_extension(path, {".jpg", ".jpeg", ".png", ".webp", ".gif"});
}

std::vector<fs::path> tracks_among(const std::vector<fs::path>& paths) {
  std::vector<fs::path> tracks;
  for (const fs::path& path : paths) {
    if (std::error_code error; path == "-" || !fs::is_directory(path, error)) {
      if (paths.size() == 1 || !is_named_as_picture(path)) tracks.push_back(path);
      continue;
    }
    AlbumPlanner planner({}, "");
    planner.add_folder(path, {});
    for (const AlbumPlan::Entry& track : planner.so_far().tracks) tracks.push_back(track.input);
    for (const AlbumPlan::Failure& failure : planner.so_far().unreadable_folders)
      tracks.push_back(failure.path);
  }
  if (tracks.empty()) throw no_audio_error(paths);
  return tracks;
}

AlbumPlan plan_album(const std::vector<fs::path>& inputs, const fs::path& output_folder,
                     const std::string& extension) {
  AlbumPlanner planner(output_folder, extension);
  for (const fs::path& input : inputs) {
    std::error_code error;
    if (!fs::is_directory(input, error)) {
      planner.add_named_file(input, output_folder);
    } else if (inputs.size() == 1) {
      planner.add_folder(input, output_folder);
    } else if (identity_on_disk(input) !=
               identity_on_disk(output_folder)) {  // As "*" names it the second time.
      planner.add_folder(input, output_folder / name_of_folder(input));
    }
  }
  AlbumPlan plan = planner.finish();
  if (!plan.tracks.empty()) return plan;
  if (!plan.unreadable_folders.empty()) throw std::runtime_error(plan.unreadable_folders[0].reason);
  throw no_audio_error(inputs);
}

}  // namespace twiddle
