#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>

#include "service/protocol.h"
#include "service/system_settings.h"
#include "service/watched_curve.h"
#include "store/kept_file.h"

namespace twiddle {

/// Each output's curve and the other settings, with the file that remembers them. It is for the holder of the
/// SystemLock. Its commands throw std::runtime_error, and then change nothing.
class SystemSetup {
public:
  /// With an empty path, nothing is read or kept. `on_news` is called, on another thread, when follow_files()
  /// has work to do.
  explicit SystemSetup(std::filesystem::path path, std::function<void()> on_news = {});

  const SystemSettings& settings() const { return settings_; }

  /// Damage that was found in the file, or why it cannot be written.
  const std::string& problem() const { return problem_; }

  /// Whose curve that output plays: its own key, or kFallbackKey.
  std::string curve_key(const std::string& output_key) const;

  /// What that output plays. Its files are watched from here on.
  WatchedCurve& open_curve(const std::string& output_key);

  /// Frees the watches and the impulse responses of what none of those outputs plays.
  void close_curves_but_for(const std::set<std::string>& output_keys);

  /// Who set what that output plays; 0 if it comes from a file.
  uint64_t author_of(const std::string& output_key) const;

  void set_curve(const protocol::SetCurve& change, uint64_t author = 0);
  void forget_curve(const std::string& output_key);
  void set_bypassed(bool bypassed);
  void set_excluded(const protocol::SetExcluded& change, const std::vector<InsertProgram>& running = {});

  /// Also takes note of what has happened to the open curves.
  void follow_files();

  /// Differs whenever settings() do.
  uint64_t change_count() const { return change_count_; }

  /// Writes the file if anything has changed.
  void save();

private:
  void remember(const std::string& key, const WatchedCurve& curve);
  void tell_of(const std::string& damage);

  KeptFile file_;
  std::function<void()> on_news_;
  SystemSettings settings_;
  std::map<std::string, std::unique_ptr<WatchedCurve>> open_curves_;
  std::map<std::string, uint64_t> authors_;
  std::string last_set_key_;  ///< It stays open, since a drag may go on.
  uint64_t change_count_ = 0;
  uint64_t saved_count_ = 0;
  std::string damage_;
  std::string problem_;
};

}  // namespace twiddle
