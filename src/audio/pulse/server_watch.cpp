#include "audio/pulse/server_watch.h"

#include <poll.h>
#include <sys/inotify.h>

#include <array>
#include <cstdlib>
#include <filesystem>
#include <utility>

namespace twiddle {
namespace {

/// A server makes its socket a moment before it listens there.
constexpr double kSocketSettleSeconds = 0.25;

/// Becomes readable when anything appears where a local server keeps its socket.
FileDescriptor watch_socket_folders() {
  FileDescriptor watch(::inotify_init1(IN_CLOEXEC));
  const auto add = [&](const std::filesystem::path& folder) {
    if (::inotify_add_watch(watch.get(), folder.c_str(), IN_CREATE | IN_MOVED_TO) < 0)
      ::inotify_add_watch(watch.get(), folder.parent_path().c_str(), IN_CREATE | IN_MOVED_TO);
  };
  if (const char* server = std::getenv("PULSE_SERVER")) {
    const std::string_view address = server;
    if (const size_t start = address.find('/'); start != std::string_view::npos)
      add(std::filesystem::path(address.substr(start)).parent_path());
  } else if (const char* folder = std::getenv("PULSE_RUNTIME_PATH")) {
    add(folder);
  } else if (const char* runtime = std::getenv("XDG_RUNTIME_DIR")) {
    add(std::filesystem::path(runtime) / "pulse");
  }
  return watch;
}

/// Returns whether it was `sockets` that ended the wait.
bool await_socket(const FileDescriptor& sockets, const pulse::Bell& questions, Rest rest) {
  std::array<pollfd, 2> waits{{{sockets.get(), POLLIN}, {questions.descriptor(), POLLIN}}};
  ::poll(waits.data(), waits.size(), rest ? static_cast<int>(1000 * *rest) : -1);
  return waits[0].revents != 0;
}

}  // namespace

ServerWatch::ServerWatch(int topics, OnNews on_news)
    : topics_(topics), on_news_(std::move(on_news)), thread_([this] { run(); }) {}

ServerWatch::~ServerWatch() {
  stopping_ = true;
  ask();
  thread_.join();
}

void ServerWatch::ask() {
  questions_.ring();
}

void ServerWatch::run() {
  for (bool may_be_starting = false; !stopping_;) {
    PulseConnection server;
    serve(server);
    const bool was_connected = is_connected_.exchange(false);
    if (stopping_) return;
    const Rest rest = on_news_(nullptr);
    // Its successor may have made its socket already.
    may_be_starting = may_be_starting || was_connected;
    may_be_starting =
        await_socket(watch_socket_folders(), questions_, may_be_starting ? kSocketSettleSeconds : rest);
    questions_.take();
  }
}

void ServerWatch::serve(PulseConnection& server) {
  using State = PulseConnection::State;
  while (!stopping_ && server.state() == State::kNotAnswering) {
    on_news_(nullptr);
    while (!stopping_ && server.is_connecting()) {
      server.sleep(questions_.descriptor(), kUntilWoken);
      questions_.take();
    }
  }
  if (stopping_ || !server.is_ready()) return;

  pa_context_set_subscribe_callback(
      server.context(),
      [](pa_context*, pa_subscription_event_type_t, uint32_t, void* flag) {
        *static_cast<bool*>(flag) = true;
      },
      &has_news_);
  server.await(
      pa_context_subscribe(server.context(), static_cast<pa_subscription_mask_t>(topics_), nullptr, nullptr));
  is_connected_ = has_news_ = true;
  for (Rest rest; !stopping_ && server.is_ready();) {
    if (std::exchange(has_news_, false)) {
      rest = on_news_(&server);
      continue;
    }
    if (!server.sleep(questions_.descriptor(), rest) && rest) has_news_ = true;
    if (!questions_.take()) continue;
    const auto on_answer = [](pa_context*, const pa_server_info*, void* flag) {
      *static_cast<bool*>(flag) = true;
    };
    let_run(pa_context_get_server_info(server.context(), on_answer, &has_news_));
  }
}

}  // namespace twiddle
