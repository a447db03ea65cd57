#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "eq/preset.h"

namespace twiddle {

constexpr double kLargestGainDb = 120;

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

/// Reads what follows "Filter 1:", simplified(). Throws a LineError.
FilterLine parse_filter_line(std::string_view text, ShelfReading shelf_reading);

}  // namespace twiddle
