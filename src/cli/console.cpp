#include "cli/console.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <string>
#include <tuple>

#include "base/file_descriptor.h"
#include "base/small_file.h"

namespace twiddle::cli {
namespace {

int message_descriptor = STDERR_FILENO;
bool status_is_shown = false;

void write_message(std::string_view text) {
  std::ignore = ::write(message_descriptor, text.data(), text.size());
}

void say(std::string_view kind, std::string_view text) {
  show_status("");
  std::fflush(stdout);
  write_message(fmt::format("twiddle: {}{}\n", kind, printable(text)));
}

}  // namespace

std::string printable(std::string_view text) {
  std::string safe(text);
  std::ranges::replace_if(
      safe, [](unsigned char c) { return c < ' ' || c == 0x7F; }, '?');
  return safe;
}

void silence_libraries() {
  const FileDescriptor nowhere(::open("/dev/null", O_WRONLY | O_CLOEXEC));
  const int copy = ::fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 3);
  if (copy >= 0 && nowhere && ::dup2(nowhere.get(), STDERR_FILENO) >= 0) message_descriptor = copy;
}

void note(std::string_view text) {
  say("", text);
}

void warn(std::string_view text) {
  say("warning: ", text);
}

void show_status(std::string_view text) {
  if (::isatty(message_descriptor) == 0 || (text.empty() && !status_is_shown)) return;
  status_is_shown = !text.empty();
  write_message(fmt::format("\r\033[?7l{}\033[K\033[?7h", printable(text)));  // With wrapping off.
}

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size())
    throw file_error("write", "the results", errno);
}

void flush_results() {
  if (std::fflush(stdout) != 0) throw file_error("write", "the results", errno);
}

bool results_go_to_terminal() {
  static const bool is_terminal = ::isatty(STDOUT_FILENO) != 0;
  return is_terminal;
}

TerminalSize terminal_size() {
  winsize size{};
  if (::ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0) return {};
  return {size.ws_col, size.ws_row};
}

}  // namespace twiddle::cli
