#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <thread>
#include <vector>

#include "base/file_descriptor.h"

namespace twiddle {

/// Notices when a file is written, swapped for another, deleted or created, also through links, in folders
/// that do not exist yet and on disks that are mounted later. Its thread sleeps in between.
class FileWatcher {
public:
  /// Changes count from when this returns. `on_change` may be empty. It is called from the watcher's thread,
  /// once the files have been quiet for a moment, so that none is read half written.
  FileWatcher(std::vector<std::filesystem::path> files, std::function<void()> on_change);
  FileWatcher(const FileWatcher&) = delete;
  FileWatcher& operator=(const FileWatcher&) = delete;

  /// Waits for a call of `on_change` that is under way.
  ~FileWatcher();

  /// Any thread, wait-free. True once after a change.
  bool take_change() { return has_changed_.exchange(false); }

private:
  std::atomic<bool> has_changed_ = false;
  FileDescriptor stop_event_;
  std::thread thread_;
};

}  // namespace twiddle
