#pragma once

#include <array>
#include <cstdint>

#include "dsp/names.h"

namespace twiddle {

struct Rgb {
  uint8_t red = 0;
  uint8_t green = 0;
  uint8_t blue = 0;
};

enum class ColourMap { kEmber, kLagoon, kGrey };

constexpr std::array<Named<ColourMap>, 3> kColourMaps{{
    {ColourMap::kEmber, "ember", "Ember"},
    {ColourMap::kLagoon, "lagoon", "Lagoon"},
    {ColourMap::kGrey, "grey", "Grey"},
}};

using Palette = std::array<Rgb, 256>;

/// From quiet to loud. Lightness rises in equal steps of Oklab, so equal steps in dB look equal.
Palette make_palette(ColourMap map);

}  // namespace twiddle
