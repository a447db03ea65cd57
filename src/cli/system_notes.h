#pragma once

#include <set>
#include <string>

#include "cli/eq_options.h"
#include "service/system_status.h"

namespace twiddle::cli {

/// Reads the preset, and prints its notes.
SystemCurve load_system_curve(const EqOptions& options);

/// Tells what became of a curve on the computer's sound, and nothing twice.
class DesignNotes {
public:
  void tell(const SystemDesign& design, const std::string& preset_name);

private:
  std::set<std::string> warnings_;
  double headroom_db_ = 0;
  double delay_seconds_ = 0;
};

}  // namespace twiddle::cli
