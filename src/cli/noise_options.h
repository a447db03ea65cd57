#pragma once

#include <filesystem>
#include <optional>

#include "cli/command.h"
#include "repair/noise_profile.h"
#include "repair/selection.h"

namespace twiddle::cli {

/// The flags that say which noise is reduced, and how far.
struct NoiseOptions {
  bool is_on = false;  ///< Each of the flags switches it on.
  std::optional<TimeSpan> span;
  std::filesystem::path file;
  double reduce_db = DenoiseSettings().reduce_db;

  void declare_switch(Flags& flags);

  /// `takes_span` is for a command that reads a file.
  void declare(Flags& flags, bool takes_span);

  /// Reads the sample, if there is one. A span is one of `input`.
  DenoiseSettings load(const std::filesystem::path& input = {}) const;
};

}  // namespace twiddle::cli
