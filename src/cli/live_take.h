#pragma once

#include <optional>
#include <string>

#include "cli/command.h"
#include "cli/eq_options.h"
#include "engine/probe.h"

namespace twiddle::cli {

/// Loud enough for a quiet room, and no shock at the volume at which music plays.
constexpr double kSafeSweepDb = -20;

/// The flags that say where a sweep plays, and what hears it.
struct LiveTakeOptions {
  std::string input;
  std::string output;
  std::optional<size_t> speaker;  ///< From 1.
  EqOptions eq;
  bool through_system = false;

  void declare(Flags& flags);

  /// The first of those flags that was given, or nothing.
  std::string given_flag() const;
};

/// Plays the sweep and records one channel, counted from 0. `preset` is what `options.eq` has loaded. Throws
/// std::runtime_error, also if the user stops it.
ProbeRecording record_sweep(const LiveTakeOptions& options, const Preset& preset, double level_db,
                            size_t channel);

}  // namespace twiddle::cli
