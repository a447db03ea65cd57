#pragma once

#include <atomic>
#include <stdexcept>

#include "engine/file_job.h"
#include "model/background.h"

namespace twiddle {

/// Long work on a thread of its own. Destroying it cancels it at its next report of progress.
template <class Result>
class ProgressJob {
public:
  ProgressJob(std::function<Result(const OnProgress&)> work, std::function<void()> on_done)
      : background_(std::move(on_done)) {
    background_.start([this, work = std::move(work)] {
      return work([this](std::optional<double> share) {
        if (is_cancelled_) throw std::runtime_error("it was cancelled");
        share_ = share.value_or(0);
      });
    });
  }
  ProgressJob(const ProgressJob&) = delete;
  ProgressJob& operator=(const ProgressJob&) = delete;
  ~ProgressJob() { is_cancelled_ = true; }

  double share_done() const { return share_; }

  /// Until its result, or what it threw, is taken.
  bool is_busy() const { return background_.is_busy(); }
  std::optional<Result> take() { return background_.take(); }

private:
  std::atomic<bool> is_cancelled_{false};
  std::atomic<double> share_{0};
  Background<Result> background_;  ///< Last: it waits for the thread.
};

}  // namespace twiddle
