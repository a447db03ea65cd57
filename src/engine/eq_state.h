#pragma once

#include <memory>
#include <string>

#include "eq/designer.h"

namespace twiddle {

struct EqState {
  std::shared_ptr<const EqReport> report;  ///< Null until the first design.
  std::string problem;  ///< Why the latest settings were refused; the earlier ones play on.
  bool is_current = false;
};

}  // namespace twiddle
