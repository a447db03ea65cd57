#pragma once

#include <string>

#include "cli/eq_options.h"
#include "cli/sound_source.h"

namespace twiddle::cli {

/// `live --system`: the service, from these arguments alone, until the run is over or a client turns it off.
/// Throws std::runtime_error for what is wrong from the start; a fault that comes later is waited out.
void run_system_in_foreground(const EqOptions& eq, const SourceOptions& source, const std::string& output);

}  // namespace twiddle::cli
