#pragma once

#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "fft/real_fft.h"
#include "piano/key_measure.h"

namespace twiddle {

/// Notices each blow of a hammer, and measures the stroke that it begins.
class StrokeWatch {
public:
  static constexpr double kKeptSeconds = 1.6;

  StrokeWatch(double rate_hz, size_t hop_frames);

  struct News {
    bool is_struck = false;
    std::optional<KeyMeasurement> stroke;
  };

  /// Once a hop, with the last kKeptSeconds.
  News step(std::span<const float> sound, double a4_hz);

  /// Since the last blow.
  double age_seconds() const { return static_cast<double>(age_hops_ * hop_frames_) / rate_hz_; }

private:
  std::vector<double> band_powers(std::span<const float> sound);
  bool rises(const std::vector<double>& bands) const;
  std::optional<KeyMeasurement> measured(std::span<const float> stroke, double a4_hz) const;

  double rate_hz_;
  size_t hop_frames_;
  AlignedVector<float> window_;
  RealFft fft_;
  AlignedVector<float> padded_;
  AlignedVector<Complex> bins_;
  std::deque<std::vector<double>> earlier_bands_;
  size_t age_hops_ = 0;
  bool awaits_measure_ = false;
  double loudest_power_ = 0;
};

}  // namespace twiddle
