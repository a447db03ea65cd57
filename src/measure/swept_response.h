#pragma once

#include <optional>
#include <vector>

#include "measure/deconvolution.h"
#include "measure/noise_map.h"

namespace twiddle {

/// Powers, as gains from the test signal.
struct BandReading {
  double heard = 0;  ///< With the noise in it.
  double steady_noise = 0;
  double passing_noise = 0;  ///< What came on top just as the sweep went by.

  double noise() const { return steady_noise + passing_noise; }
  double level() const { return std::max(heard - steady_noise, heard / 2); }
  bool stands_out_by(double db) const;
};

/// Watches the quiet just ahead of a response for passing noises. A knock reaches that quiet at a higher
/// frequency than it reaches the response, so that is where it is looked for.
class NoiseGuard {
public:
  /// The gate's times count from `response_seconds`.
  NoiseGuard(const TimedSound& sound, double response_seconds, const Gate& gate);

  /// The density, beyond the steady noise, in the first `seconds` of the response.
  double passing_density(HzSpan range, double seconds, const NoiseMap& steady, double top_hz) const;

private:
  PieceSpectrum quiet_;
  double ahead_seconds_;
};

/// A deconvolution, read at each frequency through a window as long as the room rings there.
class SweptResponse {
public:
  SweptResponse(Deconvolution deconvolution, RecorderClock clock);
  SweptResponse(const SweptResponse&) = delete;
  SweptResponse& operator=(const SweptResponse&) = delete;

  /// Time 0 is the direct sound.
  const TimedSound& sound() const { return sound_; }

  /// Of the direct sound, from time 0 of the recording.
  double delay_seconds() const { return (sound_.zero - deconvolution_.zero) / sound_.rate_hz; }

  /// Of the first sound, from the direct one: 0 or less.
  double onset_seconds() const { return onset_seconds_; }
  const NoiseMap& noise() const { return noise_; }

  /// What the recording holds of the sweep.
  HzSpan covered() const { return covered_; }

  BandReading read(double hz, double octaves) const;
  double phase_deg(double hz, double octaves) const;
  std::vector<float> impulse_response() const;

private:
  void find_arrival();
  size_t window_index(double hz) const;

  Deconvolution deconvolution_;
  TimedSound sound_;
  NoiseMap noise_;
  HzSpan covered_;
  double start_seconds_ = 0;
  double onset_seconds_ = 0;
  std::vector<std::optional<PieceSpectrum>> windows_;  ///< Ever longer; only those that are needed.
  std::optional<NoiseGuard> guard_;
};

}  // namespace twiddle
