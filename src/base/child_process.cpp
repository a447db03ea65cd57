#include "base/child_process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <csignal>

#include "base/small_file.h"

namespace twiddle {

std::unique_ptr<ChildProcess> ChildProcess::start(const std::vector<std::string>& arguments) {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw file_error("run", arguments[0], errno);
  FileDescriptor output(ends[0]);
  const FileDescriptor childs_output(ends[1]);
  // A file in memory, which unlike a pipe cannot fill up and stall the child.
  FileDescriptor messages(::memfd_create("messages", MFD_CLOEXEC));

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, childs_output.get(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, messages.get(), STDERR_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);  // Ctrl-C is for us to handle.
  std::vector<char*> words;
  words.reserve(arguments.size() + 1);
  for (const std::string& argument : arguments) words.push_back(const_cast<char*>(argument.c_str()));
  words.push_back(nullptr);
  pid_t id = 0;
  const int error = ::posix_spawnp(&id, words[0], &actions, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);

  if (error == ENOENT) return nullptr;
  if (error != 0) throw file_error("run", arguments[0], error);
  return std::make_unique<ChildProcess>(id, std::move(output), std::move(messages));
}

ChildProcess::ChildProcess(pid_t id, FileDescriptor output, FileDescriptor messages)
    : id_(id), output_(std::move(output)), messages_(std::move(messages)) {}

ChildProcess::~ChildProcess() {
  if (id_ > 0) ::kill(id_, SIGKILL);
  finish();
}

size_t ChildProcess::read(std::span<std::byte> bytes) {
  size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t count = ::read(output_.get(), bytes.data() + done, bytes.size() - done);
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) break;
    done += count;
  }
  return done;
}

bool ChildProcess::finish() {
  if (id_ > 0) {
    int status = -1;
    while (::waitpid(id_, &status, 0) < 0 && errno == EINTR) {
    }
    succeeded_ = status == 0;
    id_ = 0;
  }
  return succeeded_;
}

void outlive_parent() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) std::signal(number, SIG_IGN);
  // Our output is a pipe that only the parent reads.
  for (pollfd output{.fd = STDOUT_FILENO}; ::poll(&output, 1, -1) < 1;) {
  }
}

}  // namespace twiddle
