#pragma once

#include <complex>
#include <optional>
#include <span>
#include <vector>

#include "fft/buffers.h"

namespace twiddle {

/// What a FIR filter does at any frequency, measured from its very taps.
class FrequencyResponse {
public:
  FrequencyResponse(std::span<const float> taps, double rate_hz);

  std::complex<double> at(double frequency_hz) const;

  /// The greatest gain among the transform's bins in that range, or 0 if it holds none.
  double highest_between(double low_hz, double high_hz) const;

  /// The root of the mean power there, if the range holds so many bins that no one point could stand for it.
  std::optional<double> mean_between(double low_hz, double high_hz) const;

private:
  std::complex<double> bin(long index) const;

  size_t size_;
  size_t centre_tap_;
  double bin_hz_;
  AlignedVector<Complex> spectrum_;  ///< Of the taps moved to lie around time zero.
};

/// A filter's gain on a grid that is even in pitch, for drawing and for headroom.
struct GainCurve {
  static constexpr size_t kPoints = 1536;
  static constexpr double kLowestHz = 8;

  double rate_hz = 48000;
  std::vector<float> gain_db = std::vector<float>(kPoints);
  std::vector<float> highest_db = std::vector<float>(kPoints);  ///< From the point before up to this one.

  static GainCurve of(std::span<const float> taps, double rate_hz);

  /// The last point is at half the rate.
  double frequency_hz(size_t point) const;
  double gain_db_at(double hz) const;
  double peak_db() const;

  /// Puts another filter of the same rate in series.
  void add(const GainCurve& other);
  void add(double offset_db);
};

}  // namespace twiddle
