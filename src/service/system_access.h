#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "service/system_lock.h"
#include "service/system_remote.h"
#include "service/system_service.h"
#include "service/system_setup.h"

namespace twiddle {

/// An output that is present or remembered.
struct KnownOutput {
  std::string key;
  std::string name;
  std::optional<InsertOutput> present;
};

/// The settings of the computer's sound, for a command: through the service if one runs, and else in their
/// file, under the service's lock. Its methods throw std::runtime_error.
class SystemAccess {
public:
  SystemAccess(const std::filesystem::path& socket_path, const std::filesystem::path& settings_path,
               InsertFactory make_insert = &make_system_insert);

  /// Nothing while it is off. It waits a moment for a design that is under way.
  std::optional<SystemStatus> status();
  SystemSettings settings();

  /// Damage that was found in the file, or why it cannot be written.
  std::string settings_problem();

  /// The current one first, then those that are present.
  std::vector<KnownOutput> outputs();

  /// By its name or key, or any unique part of one.
  KnownOutput find_output(const std::string& query);

  void set_curve(const protocol::SetCurve& change);
  void forget_curve(const std::string& output_key);
  void set_bypassed(bool bypassed);
  void set_excluded(const protocol::SetExcluded& change);

  /// Returns once the changes are on disk.
  void save();

private:
  InsertFactory make_insert_;
  std::optional<SystemRemote> remote_;
  std::optional<SystemLock> lock_;
  std::optional<SystemSetup> setup_;
};

}  // namespace twiddle
