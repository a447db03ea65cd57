#pragma once

#include <optional>
#include <span>

#include "fft/real_fft.h"

namespace twiddle {

/// Follows the frequency of one partial as its string is turned, for as long as it can be trusted.
class PartialFollower {
public:
  /// A look of this many periods of the first partial shows the noise between the partials.
  static constexpr double kPartingPeriods = 10;

  explicit PartialFollower(double rate_hz);

  void start(double hz, double first_partial_hz);
  void stop() { is_following_ = false; }
  bool is_following() const { return is_following_; }

  /// Also forgets how loud the last one was.
  void await_new_stroke();

  /// Once a hop, with the sound since the hammer's thump. It stops by itself when the partial is gone.
  std::optional<double> step(std::span<const float> sound);

private:
  /// Under a sin⁴ window, whose skirts spare the next partial, and under that window's slope.
  struct Look {
    AlignedVector<float> window;
    AlignedVector<float> slope;  ///< For each second.
  };

  std::span<const float> last_seconds(std::span<const float> sound, double seconds, Look& look) const;
  void transform(std::span<const float> sound, std::span<const float> window, std::span<Complex> bins);
  std::span<const Complex> bins_near(std::span<const Complex> bins, double reach_hz) const;
  double noise_power(std::span<const float> sound, size_t look_frames);
  std::optional<double> measure(std::span<const float> sound);

  double rate_hz_;
  RealFft fft_;
  AlignedVector<float> padded_;
  AlignedVector<Complex> bins_;
  AlignedVector<Complex> slope_bins_;
  Look look_;
  Look noise_look_;

  bool is_following_ = false;
  double hz_ = 0;
  double spacing_hz_ = 0;
  double loudest_amplitude_ = 0;
  double doubt_cents_ = 0;
  double faint_look_seconds_ = 0;
  int missed_hops_ = 0;
  std::optional<double> decay_per_second_;  ///< In nepers, a hop ago.
};

}  // namespace twiddle
