#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

#include "dsp/denormals.h"

namespace twiddle {

/// A thread that repeats one step. Declare it last in its owner, so that it ends first.
class Worker {
public:
  /// `step` returns how long to rest before the next one.
  explicit Worker(std::function<std::chrono::milliseconds()> step)
      : thread_([this, step = std::move(step)] {
          const FlushDenormals flush;
          std::unique_lock lock(mutex_);
          while (!stopping_) {
            woken_ = false;
            lock.unlock();
            const std::chrono::milliseconds rest = step();
            lock.lock();
            alarm_.wait_for(lock, rest, [this] { return woken_ || stopping_; });
          }
        }) {}

  ~Worker() {
    raise(stopping_);
    thread_.join();
  }

  /// Cuts the rest short. It locks, so it is not for the audio thread.
  void wake() { raise(woken_); }

private:
  void raise(bool& flag) {
    const std::lock_guard lock(mutex_);
    flag = true;
    alarm_.notify_one();
  }

  std::mutex mutex_;
  std::condition_variable alarm_;
  bool woken_ = false;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace twiddle
