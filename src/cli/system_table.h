#pragma once

#include "service/system_access.h"

namespace twiddle::cli {

/// `twiddle system status`: a row for each output, and a note for whatever is amiss.
void print_system_status(SystemAccess& access);

}  // namespace twiddle::cli
