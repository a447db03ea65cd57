#pragma once

#include <span>
#include <vector>

#include "analysis/spectrogram.h"
#include "analysis/spectrum_slices.h"

namespace twiddle {

/// Draws a spectrum into rows of a spectrogram: its tones as fine lines at their true frequency and level,
/// over a floor whose chance ups and downs are calmed.
class SmoothRows {
public:
  /// For a Hann window with no padding.
  SmoothRows(double rate_hz, size_t window_frames, size_t first_row = 0,
             size_t end_row = SpectrogramRows::kCount);

  /// How many bins it reads.
  size_t bin_count() const { return floor_db_.size(); }

  /// `rows_db` holds just its own rows.
  void draw(std::span<const float> power, std::span<float> rows_db);

private:
  std::span<float> levels_db();
  void measure(std::span<const float> power);
  void draw_floor(std::span<float> rows_db);
  void draw_line(std::span<const float> power, size_t top, std::span<float> rows_db);

  float bin_hz_;
  size_t first_row_;
  std::vector<float> floor_db_;
  std::vector<float> row_share_db_;  ///< Of a bin's noise, where that is spread over several rows.
  std::vector<float> surround_db_;
  std::vector<float> padded_db_;  ///< The bins' levels, with a surround for those at the ends.
  SpectrumSlices slices_;
};

}  // namespace twiddle
