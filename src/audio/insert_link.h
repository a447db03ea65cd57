#pragma once

#include <functional>
#include <mutex>
#include <string>
#include <vector>

#include "audio/system_insert.h"

namespace twiddle {

/// What the insert's thread and its owner tell each other, whichever server that thread serves.
class InsertLink {
public:
  explicit InsertLink(SystemInsert::Options options)
      : options_(std::move(options)), excluded_(options_.excluded) {}

  // For the insert's thread.

  const SystemInsert::Options& options() const { return options_; }

  /// `ring` must wake that thread from any other, and is called for each change of what follows. It may be
  /// empty.
  void set_bell(std::function<void()> ring) {
    const std::lock_guard lock(mutex_);
    ring_ = std::move(ring);
  }

  std::vector<std::string> excluded() const {
    const std::lock_guard lock(mutex_);
    return excluded_;
  }

  bool is_stopping() const {
    const std::lock_guard lock(mutex_);
    return is_stopping_;
  }

  /// The output to play on, among `outputs`: the wanted one if there is one, else the one with `default_id`.
  /// Throws NoSuchDevice, with the way out.
  size_t choose_output(const std::vector<InsertOutput>& outputs, const std::string& default_id);

  void publish(InsertState state);

  // For the owner.

  InsertState state() const {
    const std::lock_guard lock(mutex_);
    return state_;
  }

  void set_excluded(std::vector<std::string> names);
  void stop();
  void ring() const;

private:
  const SystemInsert::Options options_;
  std::string chosen_id_;  ///< Once a part of a name has picked an output, it means that one.

  mutable std::mutex mutex_;  ///< Guards the rest.
  std::function<void()> ring_;
  std::vector<std::string> excluded_;
  bool is_stopping_ = false;
  InsertState state_;
};

}  // namespace twiddle
