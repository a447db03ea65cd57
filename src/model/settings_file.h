#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "model/notices.h"
#include "model/settings_text.h"

namespace twiddle {

/// The window's settings on disk. Nothing that goes wrong here stops the program or loses a file.
class SettingsFile {
public:
  /// Room for dozens of the longest microphone files.
  static constexpr size_t kMostBytes = size_t{256} << 20;

  /// twiddle/settings.toml under XDG_CONFIG_HOME or ~/.config; empty if there is no home.
  static std::filesystem::path usual_path();

  /// With an empty path, nothing is read or kept.
  SettingsFile(std::filesystem::path path, Notices& notices)
      : file_(std::move(path), kMostBytes), notices_(notices) {}

  /// What can be read of a damaged file counts, and a copy of it is kept. One of a later release is left
  /// alone, and gives the defaults.
  StoredSettings load();

  /// Applies `change` to what the file holds now, with other windows locked out meanwhile. Returns whether
  /// the result is on disk.
  bool update(const std::function<void(StoredSettings&)>& change);

private:
  /// Throws std::runtime_error if the file must not be written.
  void read();

  KeptFile file_;
  Notices& notices_;
  StoredSettings settings_;
};

}  // namespace twiddle
