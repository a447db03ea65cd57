#pragma once

#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "dsp/gain_points.h"
#include "measure/curve_grid.h"
#include "measure/sweep.h"

namespace twiddle {

/// As fine as a fit's grid, though the rows lie elsewhere: they run from 20 Hz to 20 kHz exactly.
constexpr int kRowsPerOctave = kGridPointsPerOctave;

/// A value that the sound does not define is empty.
struct ResponseRow {
  double frequency_hz = 0;
  std::optional<double> level_db;  ///< The power mean over the row's band. A wire reads 0.
  std::optional<double> phase_deg;
  std::optional<double> noise_db;
  std::optional<double> thd_percent;
  bool operator==(const ResponseRow&) const = default;
};

/// What one speaker does at one place.
struct Take {
  double rate_hz = 0;
  std::vector<float> impulse_response;  ///< From just before its first sound. Empty for a curve from a file.
  std::vector<ResponseRow> rows;
  std::vector<std::string> doubts;  ///< What may be wrong with it, each with the way out.
  std::optional<double> drift_ppm;
  bool may_have_dropout = false;  ///< By one of its doubts, so another try may do better. It is not stored.

  /// Of the rows that have one.
  GainPoints levels() const {
    GainPoints points;
    for (const ResponseRow& row : rows) {
      if (row.level_db) points.push_back({row.frequency_hz, *row.level_db});
    }
    return points;
  }
  bool operator==(const Take&) const = default;
};

/// No curve can be had from it. The message names the cause and the way out.
class UselessTake : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct TakeOptions {
  double sweep_level_db = kSweepFileDb;
  GainPoints microphone;  ///< Its own response, which is taken out.
  int smoothing_per_octave = kRowsPerOctave;
  float full_scale = 1;       ///< Where the recording clips.
  size_t known_dropouts = 0;  ///< As counted by the devices. They may have fallen outside the sweep.
};

// Both take one channel, and throw UselessTake.
Take take_of_sweep(std::span<const float> recording, double rate_hz, const TakeOptions& options = {});
Take take_of_impulse(std::span<const float> impulse_response, double rate_hz,
                     const TakeOptions& options = {});

/// Whether it starts at once and fades, as an impulse response does.
bool dies_away(std::span<const float> sound, double rate_hz);

/// Few enough to read as a table. Each is the power mean of its band, with the phase of its middle.
std::vector<ResponseRow> third_octave_rows(std::span<const ResponseRow> rows);

}  // namespace twiddle
