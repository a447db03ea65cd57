#pragma once

#include <span>
#include <string>

#include "dsp/gain_points.h"

namespace twiddle {

struct CurveRowLimits {
  size_t most_rows = 0;
  double most_db = 0;  ///< Either way.
};

/// The rows of Hz and dB among the lines, in rising order. A header may name the columns. Rows for 0 Hz and
/// rows with no level are left out. Throws std::runtime_error, naming the file and the line.
GainPoints parse_curve_rows(std::span<const std::string> lines, const std::string& file_name,
                            const CurveRowLimits& limits);

}  // namespace twiddle
