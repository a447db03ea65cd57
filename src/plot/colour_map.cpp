#include "plot/colour_map.h"

#include <algorithm>
#include <cmath>

#include "dsp/units.h"

namespace twiddle {
namespace {

constexpr double kDarkestLightness = 0.15;
constexpr double kBrightestLightness = 0.98;

struct Tint {
  double chroma;
  double hue_degrees;
};

using TintPath = std::array<Tint, 7>;
constexpr TintPath kEmberPath{
    {{0.01, 265}, {0.11, 290}, {0.16, 325}, {0.18, 368}, {0.18, 402}, {0.15, 435}, {0.06, 465}}};
constexpr TintPath kLagoonPath{
    {{0.01, 265}, {0.07, 280}, {0.11, 260}, {0.10, 228}, {0.12, 192}, {0.14, 165}, {0.04, 135}}};
constexpr TintPath kGreyPath{};

uint8_t to_srgb(double linear) {
  linear = std::clamp(linear, 0.0, 1.0);
  const double encoded = linear <= 0.0031308 ? 12.92 * linear : 1.055 * std::pow(linear, 1 / 2.4) - 0.055;
  return static_cast<uint8_t>(std::lround(255 * encoded));
}

/// By Björn Ottosson's definition of Oklab.
Rgb from_oklab(double lightness, Tint tint) {
  const double a = tint.chroma * std::cos(tint.hue_degrees * kPi / 180);
  const double b = tint.chroma * std::sin(tint.hue_degrees * kPi / 180);
  const double l = std::pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
  const double m = std::pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
  const double s = std::pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
  return {to_srgb(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
          to_srgb(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
          to_srgb(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s)};
}

}  // namespace

Palette make_palette(ColourMap map) {
  const TintPath& path = map == ColourMap::kEmber    ? kEmberPath
                         : map == ColourMap::kLagoon ? kLagoonPath
                                                     : kGreyPath;
  Palette palette;
  for (size_t i = 0; i < palette.size(); ++i) {
    const double share = static_cast<double>(i) / (palette.size() - 1);
    const double position = share * (path.size() - 1);
    const size_t from = std::min(static_cast<size_t>(position), path.size() - 2);
    palette[i] = from_oklab(std::lerp(kDarkestLightness, kBrightestLightness, share),
                            {std::lerp(path[from].chroma, path[from + 1].chroma, position - from),
                             std::lerp(path[from].hue_degrees, path[from + 1].hue_degrees, position - from)});
  }
  return palette;
}

}  // namespace twiddle
