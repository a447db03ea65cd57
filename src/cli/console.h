#pragma once

#include <string>
#include <string_view>

// Results go to stdout and messages to stderr.
namespace twiddle::cli {

/// ALSA, JACK, PortAudio and mpg123 write to stderr as they please. From here on only ours gets through.
void silence_libraries();

/// Without control characters: a file's name may hold anything, also what a terminal would obey.
std::string printable(std::string_view text);

void note(std::string_view text);
void warn(std::string_view text);

/// A line on stderr that the next one replaces; empty clears it. Does nothing unless that is a terminal.
void show_status(std::string_view text);

/// Throws std::runtime_error if it cannot be written, as on a full disk.
void print(std::string_view text);
void flush_results();

bool results_go_to_terminal();

struct TerminalSize {
  size_t columns = 80;
  size_t rows = 24;
};
TerminalSize terminal_size();

}  // namespace twiddle::cli
