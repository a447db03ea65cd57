#pragma once

#include <condition_variable>
#include <deque>
#include <filesystem>
#include <functional>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <thread>

#include "base/poll_bell.h"
#include "service/service_link.h"
#include "service/system_lock.h"
#include "service/system_status.h"

namespace twiddle {

/// The window's way to the service. It never blocks its caller: a thread of its own does the talking, and
/// sleeps in between. It notices a service that starts or ends later. While there is none, and none is being
/// turned on, commands are dropped.
class SystemClient {
public:
  struct Options {
    std::filesystem::path socket_path;  ///< As from system_socket_path(). Empty: it never connects.

    // All three are called on the client's thread.
    std::function<void()> on_news;
    std::function<void(const SoundLayout&, std::span<const float> before, std::span<const float> after)>
        on_sound;
    std::function<void()> launch = &launch_system_service;
  };

  enum class Standing {
    kOff,
    kStarting,  ///< Until the service has looked for the sound server and its output.
    kOn,        ///< The status tells whether it has found them.
  };

  explicit SystemClient(Options options);
  SystemClient(const SystemClient&) = delete;
  SystemClient& operator=(const SystemClient&) = delete;

  /// Waits a moment for what was asked to arrive.
  ~SystemClient();

  Standing standing() const;

  /// While it is kOn. It shows this client's commands at once, also before the service has answered.
  std::optional<SystemStatus> status() const;

  /// A refusal, a failed start or another version, once; or nothing.
  std::string take_problem();

  /// Returns true once it knows whether a service runs, or false after `seconds`.
  bool await_first_answer(double seconds);

  /// `first_curve` becomes the output's own, from its first sample, if neither it nor the fallback has one.
  /// With `for_this_run_only`, a service that this call starts ends when this client goes, however it goes.
  void turn_on(std::optional<SystemCurve> first_curve, bool for_this_run_only);
  void turn_off();

  /// Of calls that come faster than the service answers, only the last is sent. An empty key sets the
  /// fallback.
  void set_curve(const std::string& output_key, const SystemCurve& curve);
  void forget_curve(const std::string& output_key);
  void set_bypassed(bool bypassed);
  void set_excluded(const std::string& program, bool excluded);

  /// Plays in place of the curve. It is never stored, and ends with the connection.
  void audition(std::optional<Preset> preset);

  /// Whether `on_sound` gets the live sound, also from a service that starts later.
  void set_listening(bool is_listening);

private:
  void ask(protocol::Request request);

  // For the client's thread.
  void run();
  void connect();
  void receive_replies();
  void take(protocol::Reply reply);
  void send_waiting();
  void disconnect(const std::string& problem);
  void tell_news();

  // With `mutex_` held.
  void complain(const std::string& problem);
  void refresh();

  const Options options_;
  const PollBell bell_;
  std::optional<ServiceLink> link_;
  bool may_connect_ = true;  ///< A service may have started since the last try.
  bool is_greeted_ = false;
  uint64_t answered_count_ = 0;
  std::optional<Deadline> answer_deadline_;

  mutable std::mutex mutex_;  ///< Guards the rest.
  std::condition_variable first_answer_;
  std::deque<protocol::Request> waiting_;
  std::deque<protocol::Request> unanswered_;
  std::optional<SystemStatus> received_;
  bool has_looked_for_output_ = false;
  bool has_first_answer_ = false;
  bool is_listening_ = false;
  std::optional<Deadline> stop_deadline_;

  Standing standing_ = Standing::kOff;
  std::optional<SystemStatus> shown_;
  uint64_t curve_number_ = 0;
  std::string problem_;
  bool has_news_ = false;

  std::thread thread_;
};

}  // namespace twiddle
