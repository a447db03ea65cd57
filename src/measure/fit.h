#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "dsp/gain_points.h"
#include "dsp/names.h"
#include "eq/preset.h"

namespace twiddle {

enum class FitKind { kRoom, kHeadphones, kExact };

constexpr std::array<Named<FitKind>, 3> kFitKinds{{
    {FitKind::kRoom, "room", "Speakers in a room"},
    {FitKind::kHeadphones, "headphones", "Headphones"},
    {FitKind::kExact, "exact", "Exactly as given"},
}};

constexpr size_t kMostFitBands = 32;

/// What is left empty takes the value that suits the kind.
struct FitSettings {
  FitKind kind = FitKind::kRoom;
  size_t bands = 10;
  std::optional<double> max_q;
  std::optional<double> max_boost_db;  ///< The top of the filters' summed curve.
  std::optional<double> low_hz;
  std::optional<double> high_hz;
  bool is_hasty = false;  ///< Searches less, to follow a slider.
  bool operator==(const FitSettings&) const = default;
};

struct FitRow {
  double frequency_hz = 0;
  double measured_db = 0;  ///< The power mean of the measurements, at their own level.
  double target_db = 0;    ///< Moved to that level.
  double eq_db = 0;        ///< Without the preamp.
  double predicted_db = 0;
};

struct Fit {
  std::vector<Band> bands;
  double preamp_db = 0;
  std::vector<FitRow> rows;  ///< 48 to the octave, over all that was measured from 20 Hz to 20 kHz.
  double low_hz = 0;         ///< What was corrected: the range, less a speaker's roll-off.
  double high_hz = 0;
  double stray_before_db = 0;  ///< By stray_db(), over what was corrected.
  double stray_after_db = 0;
  std::vector<std::string> notes;

  Preset preset() const;
};

/// The same inputs give the same fit. An empty target is flat. Throws std::runtime_error, naming the cause,
/// for a curve with too few points or one that covers less than half an octave of the range. Otherwise the
/// range shrinks to what the curves cover, with a note.
Fit fit_eq(std::span<const GainPoints> measurements, const GainPoints& target, const FitSettings& settings);

}  // namespace twiddle
