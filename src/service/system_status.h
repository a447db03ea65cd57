#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "audio/system_insert.h"
#include "eq/designer.h"
#include "store/stored_curve.h"

namespace twiddle {

struct SystemCurve {
  StoredCurve curve;
  Phase phase = Phase::kMinimum;
  bool headroom = true;
  bool operator==(const SystemCurve&) const = default;
};

/// What became of the curve on the current output.
struct SystemDesign {
  bool is_pending = false;  ///< The rest still tells of the curve before.
  std::string refusal;      ///< Why the earlier curve plays on.
  std::vector<std::string> warnings;
  double headroom_db = 0;
  double delay_seconds = 0;
  bool operator==(const SystemDesign&) const = default;
};

struct SystemStatus {
  InsertState insert;
  SystemCurve curve;           ///< What the current output plays; with no output, the fallback.
  bool has_own_curve = false;  ///< Or else it is the fallback, for all outputs that have none.
  uint64_t curve_number = 0;   ///< Differs whenever the curve or the output changes.
  bool is_curve_mine = false;  ///< This client set it, perhaps before other outputs had their turn.
  std::string curve_problem;   ///< A broken or missing file, a missing response, a refused design.
  uint64_t pickup_count = 0;   ///< How often a saved file has changed that curve.
  SystemDesign design;
  bool bypassed = false;
  std::vector<std::string> excluded;
  uint64_t clip_count = 0;
  bool is_foreground = false;    ///< It is `live --system`, which remembers nothing.
  std::string settings_problem;  ///< What it remembers was damaged, or cannot be kept.

  bool is_active() const { return insert.standing == InsertState::Standing::kActive; }

  /// Empty if there is no current output.
  std::string output_key() const { return is_active() ? insert.output.key : ""; }
  bool operator==(const SystemStatus&) const = default;
};

}  // namespace twiddle
