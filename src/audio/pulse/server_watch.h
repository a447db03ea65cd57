#pragma once

#include <atomic>
#include <functional>
#include <thread>

#include "audio/pulse/bell.h"
#include "audio/pulse/pulse_connection.h"
#include "base/wakeup.h"

namespace twiddle {

/// A thread that sleeps until the sound server comes, goes, or has news on some topics.
class ServerWatch {
public:
  /// Runs on that thread, with null while no server answers. Returns when to call it again without news.
  using OnNews = std::function<Rest(PulseConnection*)>;

  /// `topics` are PA_SUBSCRIPTION_MASK bits.
  ServerWatch(int topics, OnNews on_news);
  ServerWatch(const ServerWatch&) = delete;
  ServerWatch& operator=(const ServerWatch&) = delete;
  ~ServerWatch();

  /// Any thread. Asks the server for a sign of life, which counts as news when it comes.
  void ask();

  bool is_connected() const { return is_connected_; }

private:
  void run();
  void serve(PulseConnection& server);

  const int topics_;
  const OnNews on_news_;
  const pulse::Bell questions_;
  bool has_news_ = false;
  std::atomic<bool> is_connected_{false};
  std::atomic<bool> stopping_{false};
  std::thread thread_;
};

}  // namespace twiddle
