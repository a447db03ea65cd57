#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace twiddle {

/// Where each of many files goes in an output folder.
struct AlbumPlan {
  struct Entry {
    std::filesystem::path input;
    std::filesystem::path output;
  };
  struct Failure {
    std::filesystem::path path;
    std::string reason;
  };

  std::vector<Entry> tracks;
  std::vector<Entry> pictures;  ///< Covers, to be copied.
  std::vector<Failure> unreadable_folders;
  std::vector<std::string> notes;
};

/// A lone folder's contents go straight into `output_folder`; among several inputs a folder keeps its name.
/// Tracks get `extension`, or with none their own, or .flac if that cannot be written. Changes nothing on
/// disk. Throws std::runtime_error if there is no track, or if an output would replace an input.
AlbumPlan plan_album(const std::vector<std::filesystem::path>& inputs,
                     const std::filesystem::path& output_folder, const std::string& extension);

/// With each folder replaced by the audio files in it and under it, by name. Throws std::runtime_error if
/// that leaves none.
std::vector<std::filesystem::path> tracks_among(const std::vector<std::filesystem::path>& paths);

// By the name alone.
bool is_named_as_audio(const std::filesystem::path& path);
bool is_named_as_picture(const std::filesystem::path& path);

}  // namespace twiddle
