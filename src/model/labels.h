#pragma once

#include <string>

#include "model/preferences.h"

namespace twiddle {

/// With its note and cents.
std::string describe_frequency(double hz, const TunePreferences& tune);

/// The local date and time, fit for a file's name.
std::string time_stamp();

}  // namespace twiddle
