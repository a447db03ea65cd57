#pragma once

#include "cli/command.h"
#include "tuner/tuning.h"

namespace twiddle::cli {

/// --a4, --temperament and --root.
struct TuningOptions {
  std::optional<double> a4_hz;
  std::optional<Scale> scale;
  std::optional<int> root;

  void declare(Flags& flags);
  bool is_any_given() const { return a4_hz || scale || root; }
  void apply_to(Tuning& tuning) const;
};

}  // namespace twiddle::cli
