#pragma once

#include <array>

#include "ui/theme.h"

namespace twiddle::ui {

/// Neighbours differ most. The accent and the amber are left to the channels' whole curves.
constexpr ImU32 band_colour(size_t index) {
  constexpr std::array<ImU32, 8> kColours{IM_COL32(96, 160, 255, 255),  IM_COL32(255, 122, 112, 255),
                                          IM_COL32(168, 216, 88, 255),  IM_COL32(190, 136, 255, 255),
                                          IM_COL32(244, 222, 104, 255), IM_COL32(255, 128, 204, 255),
                                          IM_COL32(128, 212, 255, 255), IM_COL32(255, 150, 72, 255)};
  return kColours[index % kColours.size()];
}

/// Of a positive value.
inline double rounded_to_digits(double value, int digits) {
  const double factor = std::pow(10.0, digits - 1 - std::floor(std::log10(value)));
  return std::round(value * factor) / factor;
}

}  // namespace twiddle::ui
