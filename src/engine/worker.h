#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <thread>

#include "base/wakeup.h"
#include "dsp/denormals.h"

namespace twiddle {

/// A thread that takes one step whenever its wakeup rings. Declare it last in its owner, so that it ends
/// first.
class Worker {
public:
  /// `step` runs once at the start, and returns how long the thread may sleep after it.
  Worker(std::shared_ptr<Wakeup> wakeup, std::function<Rest()> step)
      : Worker(std::move(wakeup), [step = std::move(step)](bool /*was_rung*/) { return step(); }) {}

  /// For a step that minds whether it was a ring or the time that woke it.
  Worker(std::shared_ptr<Wakeup> wakeup, std::function<Rest(bool)> step)
      : wakeup_(std::move(wakeup)), thread_([this, step = std::move(step)] {
          const FlushDenormals flush;
          for (bool was_rung = false; !stopping_;) was_rung = wakeup_->sleep(step(was_rung));
        }) {}

  ~Worker() {
    stopping_ = true;
    wakeup_->ring();
    thread_.join();
  }

private:
  const std::shared_ptr<Wakeup> wakeup_;
  std::atomic<bool> stopping_{false};
  std::thread thread_;
};

}  // namespace twiddle
