#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "model/settings_file.h"

namespace twiddle {

/// The one owner of the preferences, the recent files and the calibrations. It stores only what this window
/// has changed, so several windows share one file.
class Settings {
public:
  using Change = std::function<void(Preferences&)>;

  Settings(const std::filesystem::path& path, Notices& notices);

  /// What holds now: the stored preferences, under this run's flags.
  const Preferences& preferences() const { return in_force_; }

  /// For a flag. It is never stored, and holds until the user chooses otherwise.
  void override_for_this_run(const Change& change) { change(in_force_); }

  /// The user's choice, which is stored.
  void choose(const Change& change);

  /// The same for each field in which `after` differs from `before`.
  void take_changes(const Preferences& before, const Preferences& after);

  /// Newest first.
  const std::vector<std::filesystem::path>& recent_files() const { return wanted_.recent_files; }
  void remember_file(const std::filesystem::path& path);

  const Calibration& calibration(const std::string& device_id) const;
  void change_calibration(const std::string& device_id, const std::function<void(Calibration&)>& change);

  /// As they were loaded or last saved.
  const StoredCurves& curves() const { return wanted_.curves; }

  /// Returns whether all is on disk, these curves included.
  bool save(const StoredCurves& curves);

private:
  SettingsFile file_;
  StoredSettings synced_;  ///< This window's settings when it last read or wrote the file.
  StoredSettings wanted_;
  Preferences in_force_;
};

}  // namespace twiddle
