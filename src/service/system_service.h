#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "base/poll_bell.h"
#include "engine/worker.h"
#include "service/served_client.h"
#include "service/system_lock.h"
#include "service/system_sound.h"

namespace twiddle {

using InsertFactory = std::function<std::unique_ptr<SystemInsert>(SystemInsert::Options)>;

/// Equalizes the computer's sound and serves its clients, from a thread that sleeps until there is news.
class SystemService {
public:
  static constexpr size_t kMostClients = 32;

  struct Options {
    std::filesystem::path socket_path;
    std::filesystem::path settings_path;  ///< Empty: nothing is read or kept.
    InsertFactory make_insert = &make_system_insert;

    /// Leaves the sound alone until a client turns it on, so that what that client brings holds from the
    /// first sample. It ends if none does.
    bool awaits_turn_on = false;

    /// For `live --system`: the curve for every output, and the output if it is not the default.
    std::optional<SystemCurve> foreground_curve;
    std::string wanted_output;

    /// Called on the service's thread when status() or is_ending() has changed. It must not call the service.
    std::function<void()> on_news;
  };

  /// Throws AlreadyRunning, or another std::runtime_error.
  explicit SystemService(Options options);
  SystemService(const SystemService&) = delete;
  SystemService& operator=(const SystemService&) = delete;

  /// Returns once the settings are saved and the sound is back as it was.
  ~SystemService();

  SystemStatus status();

  /// It was turned off, or the client that it ran for has gone. It tidies up without its owner.
  bool is_ending() const { return is_ending_; }

private:
  void run();
  void step();
  void finish();
  void start_insert();
  std::optional<Deadline> next_deadline() const;

  void accept_client();
  void serve(ServedClient& client);
  void drop_gone_clients();
  void update_sound();
  void save_when_due();
  void try_to_save();
  void publish();
  SystemStatus describe(uint64_t& author);

  void handle(ServedClient& client, const protocol::TurnOn& request);
  void handle(ServedClient& client, protocol::SetCurve request);
  void handle(ServedClient& client, const protocol::Audition& request);
  void handle(ServedClient& client, const protocol::Request& request);

  const Options options_;
  const PollBell bell_;
  const std::shared_ptr<Wakeup> news_ = std::make_shared<Wakeup>();
  std::atomic<bool> is_ending_ = false;
  std::optional<SystemLock> lock_;

  std::mutex mutex_;  ///< Guards these three against the insert's thread and the owner's.
  SystemSetup setup_;
  SystemSound sound_;
  InsertState insert_state_;

  std::unique_ptr<SystemInsert> insert_;
  FileDescriptor listener_;
  std::list<ServedClient> clients_;  ///< The oldest first.
  uint64_t last_client_id_ = 0;
  uint64_t sole_client_id_ = 0;  ///< The one with which it ends, if any.
  std::optional<Deadline> turn_on_deadline_;
  std::optional<Deadline> quiet_save_deadline_;
  std::optional<Deadline> last_save_deadline_;
  uint64_t seen_change_count_ = 0;
  SystemStatus published_;

  Worker relay_;  ///< The audio thread can ring only a Wakeup, which poll() cannot wait for.
  std::thread thread_;
};

}  // namespace twiddle
