#pragma once

#include <array>
#include <string>
#include <vector>

#include "dsp/names.h"

namespace twiddle {

/// Pitches in cents above a root, as a Scala file gives them. The last is the period.
struct Scale {
  std::string name;
  std::vector<double> cents;
  bool operator==(const Scale&) const = default;
};

enum class Temperament { kEqual, kJust, kPythagorean, kMeantone, kWerckmeister, kKirnberger, kVallotti };

constexpr std::array<Named<Temperament>, 7> kTemperaments{{
    {Temperament::kEqual, "equal", "Equal"},
    {Temperament::kJust, "just", "Just"},
    {Temperament::kPythagorean, "pythagorean", "Pythagorean"},
    {Temperament::kMeantone, "meantone", "¼-comma meantone"},
    {Temperament::kWerckmeister, "werckmeister3", "Werckmeister III"},
    {Temperament::kKirnberger, "kirnberger3", "Kirnberger III"},
    {Temperament::kVallotti, "vallotti", "Vallotti"},
}};

Scale scale_of(Temperament temperament);

}  // namespace twiddle
