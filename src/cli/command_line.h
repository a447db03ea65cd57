#pragma once

namespace twiddle::cli {

/// Parses the arguments and runs the command. Returns the exit code: 0, 1 for a failure, 2 for wrong usage.
int run_command_line(int argument_count, const char* const* arguments);

}  // namespace twiddle::cli
