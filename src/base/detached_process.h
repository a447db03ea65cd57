#pragma once

#include <string>
#include <string_view>
#include <vector>

// Starting this program again so that it outlives its starter, whose terminal, descriptors, folder and
// signals it does not share.
namespace twiddle {

/// Returns once the new process has reported that it runs. Throws std::runtime_error with its problem, or if
/// it says nothing for `most_seconds`.
void start_detached(const std::vector<std::string>& arguments, double most_seconds);

/// For the new process, before it has threads. It goes on as an orphan, so that no starter need await its
/// end.
void leave_starter();

/// For the new process, once. With no problem, it runs.
void report_to_starter(std::string_view problem);

}  // namespace twiddle
