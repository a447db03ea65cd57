#include <thread>

#include "audio/insert_link.h"
#include "audio/pipewire/insert.h"
#include "audio/pulse/insert.h"
#include "audio/pulse/pulse_connection.h"
#include "base/wakeup.h"

namespace twiddle {
namespace {

/// Soon at first, for a restart; then seldom, for a server that may never come.
constexpr double kFirstRetrySeconds = 0.1;
constexpr double kLongestRetrySeconds = 0.8;

/// PulseAudio itself, and not PipeWire in its place. PipeWire may run beside it, for video.
bool is_pulseaudio_running() {
  PulseConnection server;
  bool is_itself = false;
  if (server.state() != PulseConnection::State::kReady) return false;
  server.with_server_info([&](const pa_server_info& info) { is_itself = !is_pipewire(info); });
  return is_itself;
}

class AnyServerInsert final : public SystemInsert {
public:
  explicit AnyServerInsert(Options options) : link_(std::move(options)), thread_([this] { run(); }) {}
  AnyServerInsert(const AnyServerInsert&) = delete;
  AnyServerInsert& operator=(const AnyServerInsert&) = delete;
  ~AnyServerInsert() override {
    link_.stop();
    wakeup_.ring();
    thread_.join();
  }

  InsertState state() const override { return link_.state(); }
  void set_excluded(std::vector<std::string> names) override { link_.set_excluded(std::move(names)); }
  void report_delay() override { link_.ring(); }

private:
  void run() {
    double retry_seconds = kFirstRetrySeconds;
    std::string problem =
        "the computer's sound needs PipeWire or PulseAudio, and neither answers. Start one.";
    while (!link_.is_stopping()) {
      try {
        serve();
        retry_seconds = kFirstRetrySeconds;
        problem = "the sound server has stopped. Sound returns when it is started again.";
      } catch (const std::exception&) {
        retry_seconds = std::min(2 * retry_seconds, kLongestRetrySeconds);
      }
      if (link_.is_stopping()) return;
      link_.publish({.standing = InsertState::Standing::kNoServer, .problem = problem});
      wakeup_.sleep(retry_seconds);
    }
  }

  void serve() {
    if (is_pulseaudio_running()) {
      pulse::run_insert(link_);
    } else {
      pipewire::run_insert(link_, &is_pulseaudio_running);
    }
  }

  InsertLink link_;
  Wakeup wakeup_;
  std::thread thread_;
};

}  // namespace

std::unique_ptr<SystemInsert> make_system_insert(SystemInsert::Options options) {
  return std::make_unique<AnyServerInsert>(std::move(options));
}

}  // namespace twiddle
