#pragma once

#include <fmt/core.h>

#include <optional>
#include <stdexcept>
#include <string>

#include "cli/console.h"
#include "cli/live_screen.h"
#include "cli/stop.h"

namespace twiddle::cli {

/// Shows on a terminal how far a job has come.
inline void show_progress(const std::string& name, std::optional<double> share) {
  static RunLimit next_update(0.2);
  if (!next_update.is_reached()) return;
  next_update.restart();
  show_status(share ? fmt::format("{} {:3.0f}%  {}", bar_of(*share, 30), 100 * *share, name)
                    : "Reading " + name);
}

/// The same for a job on one file, which it ends by throwing if the user has asked to stop.
inline void report_progress(const std::string& name, std::optional<double> share) {
  if (stop_requested()) throw std::runtime_error("stopped before the end of " + name);
  show_progress(name, share);
}

}  // namespace twiddle::cli
