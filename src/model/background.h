#pragma once

#include <chrono>
#include <functional>
#include <future>
#include <optional>
#include <thread>
#include <utility>

namespace twiddle {

/// One piece of work at a time, away from the window's thread. Destroying it waits for the work.
template <class Result>
class Background {
public:
  /// `on_done` is called on the work's thread, once its result can be taken.
  explicit Background(std::function<void()> on_done) : on_done_(std::move(on_done)) {}

  /// Until its result is taken.
  bool is_busy() const { return result_.valid(); }

  /// Waits for any work before it, and drops that result.
  void start(std::function<Result()> work) {
    std::packaged_task<Result()> task(std::move(work));
    result_ = task.get_future();
    thread_ = std::jthread([this, task = std::move(task)]() mutable {
      task();
      if (on_done_) on_done_();
    });
  }

  void wait() const {
    if (is_busy()) result_.wait();
  }

  /// The result, once, if it is ready. Throws what the work threw.
  std::optional<Result> take() {
    if (!is_busy() || result_.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
      return std::nullopt;
    return std::exchange(result_, {}).get();
  }

private:
  const std::function<void()> on_done_;
  std::future<Result> result_;
  std::jthread thread_;
};

}  // namespace twiddle
