#pragma once

#include "cli/eq_options.h"
#include "service/system_status.h"

namespace twiddle::cli {

/// Reads the preset, and prints its notes.
SystemCurve load_system_curve(const EqOptions& options);

}  // namespace twiddle::cli
