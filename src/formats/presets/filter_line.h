#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/scanner.h"
#include "eq/preset.h"
#include "formats/presets/preset_limits.h"

namespace twiddle {

/// What the Fc of `LS` and `HS` with a Q means. Equalizer APO takes it for the corner; AutoEq meant the
/// centre until May 2023.
enum class ShelfReading { kCorner, kCentre };

constexpr std::array<Named<ShelfReading>, 2> kShelfReadings{{
    {ShelfReading::kCorner, "corner", "Corner (Equalizer APO)"},
    {ShelfReading::kCentre, "centre", "Centre (old AutoEq)"},
}};

struct FilterLine {
  std::optional<Band> band;  ///< None for an empty slot.
  bool is_ambiguous_shelf = false;
  std::vector<std::string> notes;
};

/// Throws a LineError unless a number in `range` comes next.
inline double take_number(Scanner& scanner, const PresetRange& range) {
  return scanner.take_number(range.what, range.least, range.most);
}

/// Reads what follows "Filter 1:", simplified(). Throws a LineError.
FilterLine parse_filter_line(std::string_view text, ShelfReading shelf_reading);

/// A steep cut is saved as the biquads of a Butterworth filter; this makes one band of them again.
void join_steep_cuts(std::vector<Step>& steps);

}  // namespace twiddle
