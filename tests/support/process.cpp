#include "support/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <csignal>
#include <sstream>
#include <thread>

namespace twiddle::test {
namespace {

std::vector<char*> pointers_to(Words& words) {
  std::vector<char*> pointers(words.size() + 1);
  for (size_t i = 0; i < words.size(); ++i) pointers[i] = words[i].data();
  return pointers;
}

Words cells_of(const std::string& line) {
  Words cells;
  std::istringstream stream(line + ",");
  for (std::string cell; std::getline(stream, cell, ',');) cells.push_back(cell);
  return cells;
}

}  // namespace

std::string program() {
  return TWIDDLE_PROGRAM;
}

void pause_seconds(double seconds) {
  std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
}

bool eventually(const std::function<bool()>& condition, double seconds) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
  for (double rest = 0.001; !condition(); rest = std::min(1.5 * rest, 0.03)) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    pause_seconds(rest);
  }
  return true;
}

Process::Process(const Words& words, const Environment& changes) {
  Words variables;
  for (const auto& [name, value] : changes) variables.push_back(std::string(name).append("=").append(value));
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string variable = *entry;
    if (!changes.contains(variable.substr(0, variable.find('=')))) variables.push_back(variable);
  }
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, 0, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, 1, files_.path("out").c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&actions, 2, files_.path("err").c_str(), O_WRONLY | O_CREAT, 0600);
  Words arguments = words;
  const int error = posix_spawnp(&id_, words[0].c_str(), &actions, nullptr, pointers_to(arguments).data(),
                                 pointers_to(variables).data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error("cannot run " + words[0]);
}

Process::~Process() {
  signal(SIGCONT);
  signal(SIGTERM);
  if (wait(3)) return;
  signal(SIGKILL);
  wait();
}

void Process::signal(int number) const {
  if (!exit_code_) ::kill(id_, number);
}

std::optional<int> Process::wait(double seconds) {
  eventually(
      [&] {
        int status = 0;
        if (!exit_code_ && ::waitpid(id_, &status, WNOHANG) == id_)
          exit_code_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
        return exit_code_.has_value();
      },
      seconds);
  return exit_code_;
}

std::vector<double> Outcome::column(const std::string& name) const {
  std::istringstream lines(out);
  std::string line;
  std::getline(lines, line);
  const Words header = cells_of(line);
  const size_t index = std::ranges::find(header, name) - header.begin();
  if (index == header.size()) throw std::runtime_error("no column " + name + " in: " + line + err);
  std::vector<double> values;
  while (std::getline(lines, line)) {
    const std::string cell = cells_of(line).at(index);
    values.push_back(cell.empty() ? NAN : std::stod(cell));
  }
  return values;
}

Outcome run(const Words& words, const Environment& changes) {
  Process process(words, changes);
  const int exit_code = process.wait().value_or(-1);
  return {exit_code, process.out(), process.err()};
}

Outcome twiddle_alone(Words arguments, Environment changes) {
  const Scratch home;
  arguments.insert(arguments.begin(), program());
  // These keep a real sound card out of reach, and a sanitizer's finding apart from our own exit codes.
  changes.insert({{"DISPLAY", ""},
                  {"WAYLAND_DISPLAY", ""},
                  {"XDG_RUNTIME_DIR", home.path()},
                  {"XDG_CONFIG_HOME", home.path()},
                  {"XDG_DATA_HOME", home.path()},
                  {"PULSE_SERVER", "unix:" + home.path("none")},
                  {"JACK_DEFAULT_SERVER", "none"},
                  {"JACK_NO_START_SERVER", "1"},
                  {"ALSA_CONFIG_PATH", home.text("alsa.conf", "pcm.absent { type hw card 99 }")},
                  {"ASAN_OPTIONS", "exitcode=99:detect_leaks=0"},
                  {"UBSAN_OPTIONS", "exitcode=99"}});
  return run(arguments, changes);
}

}  // namespace twiddle::test
