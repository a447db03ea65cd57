#include "base/detached_process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <tuple>

#include "base/deadline.h"
#include "base/file_descriptor.h"
#include "base/small_file.h"

namespace twiddle {
namespace {

/// This very program, even if an upgrade has replaced its file.
constexpr const char* kOwnProgram = "/proc/self/exe";
constexpr const char* kOwnName = "twiddle";

pid_t spawn_in_own_session(const std::vector<std::string>& arguments, const FileDescriptor& report) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, report.get(), STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
  posix_spawn_file_actions_addchdir_np(&actions, "/");
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  sigfillset(&signals);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
  std::vector<char*> words{const_cast<char*>(kOwnName)};
  for (const std::string& argument : arguments) words.push_back(const_cast<char*>(argument.c_str()));
  words.push_back(nullptr);
  pid_t id = 0;
  const int error = ::posix_spawn(&id, kOwnProgram, &actions, &attributes, words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw file_error("run", kOwnProgram, error);
  return id;
}

}  // namespace

void start_detached(const std::vector<std::string>& arguments, double most_seconds) {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC | O_NONBLOCK) != 0) throw file_error("run", kOwnProgram, errno);
  const FileDescriptor report(ends[0]);
  const pid_t id = spawn_in_own_session(arguments, FileDescriptor(ends[1]));

  pollfd source{report.get(), POLLIN, 0};
  for (const Deadline deadline(most_seconds); source.revents == 0 && !deadline.has_passed();)
    ::poll(&source, 1, deadline.milliseconds_left());
  std::string line(PIPE_BUF, '\0');
  line.resize(std::max<ssize_t>(::read(report.get(), line.data(), line.size()), 0));
  if (line.empty()) ::kill(-id, SIGKILL);  // Its whole group, which lasts until the wait below.
  while (::waitpid(id, nullptr, 0) < 0 && errno == EINTR) {
  }
  if (line.empty()) throw std::runtime_error("the background process did not start.");
  line.pop_back();
  if (!line.empty()) throw std::runtime_error(line);
}

void leave_starter() {
  const pid_t id = ::fork();
  if (id < 0) throw file_error("run", kOwnProgram, errno);
  if (id > 0) std::_Exit(0);
  ::prctl(PR_SET_NAME, kOwnName);  // Or ps would call it "exe".
  std::signal(SIGPIPE, SIG_IGN);
}

void report_to_starter(std::string_view problem) {
  const std::string line =
      std::string(problem.substr(0, PIPE_BUF - 1)) + '\n';  // So it arrives in one piece.
  std::ignore = ::write(STDOUT_FILENO, line.data(), line.size());
  ::dup2(FileDescriptor(::open("/dev/null", O_WRONLY | O_CLOEXEC)).get(), STDOUT_FILENO);
}

}  // namespace twiddle
