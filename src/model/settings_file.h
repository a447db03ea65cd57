#pragma once

#include <filesystem>
#include <string>

#include "model/notices.h"
#include "model/settings_text.h"

namespace twiddle {

/// The window's settings on disk. Nothing that goes wrong here stops the program or loses a file.
class SettingsFile {
public:
  /// twiddle/settings.toml under XDG_CONFIG_HOME or ~/.config; empty if there is no home.
  static std::filesystem::path usual_path();

  SettingsFile(std::filesystem::path path, Notices& notices) : path_(std::move(path)), notices_(notices) {}

  /// A damaged file is set aside, and one of a later release is left alone; both give the defaults.
  StoredSettings load();

  /// Whole or not at all, and only if they have changed. Returns whether they are on disk.
  bool save(const StoredSettings& settings);

private:
  void set_aside(const std::string& reason);

  std::filesystem::path path_;
  Notices& notices_;
  std::string saved_text_;
  bool may_write_ = true;
  bool has_complained_ = false;
};

}  // namespace twiddle
