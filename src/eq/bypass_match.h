#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "eq/history.h"
#include "eq/loudness_change.h"
#include "fft/real_fft.h"

namespace twiddle {

/// Finds the gain that makes the plain sound as loud as bypassed filters would have made its last few
/// seconds. It keeps the sound's spectrum, not its loudness, so it knows the answer for new filters at once.
/// Not for the audio thread.
class BypassMatch {
public:
  explicit BypassMatch(std::shared_ptr<const LoudnessChange> filters);

  /// Whether what it has heard holds for these too.
  bool suits(const LoudnessChange& filters) const { return filters.layout() == filters_->layout(); }

  /// Listens up to `end_frame`, and goes straight to the gain for filters that suit it.
  void change_to(std::shared_ptr<const LoudnessChange> filters, const History& sound, uint64_t end_frame);

  /// Listens up to `end_frame`, and moves the gain slowly. Silence leaves it as it is.
  void follow(const History& sound, uint64_t end_frame);

  double gain_db() const { return gain_db_; }

private:
  double listen(const History& sound, uint64_t end_frame);
  double window_power(const History& sound, uint64_t first_frame);
  double matching_gain_db() const;

  std::shared_ptr<const LoudnessChange> filters_;
  RealFft fft_;
  AlignedVector<float> window_;
  double power_scale_;  ///< From the sum over a spectrum to the mean square of its samples.
  AlignedVector<float> samples_;
  std::vector<AlignedVector<Complex>> spectra_;

  CrossSpectrum heard_;
  double heard_seconds_ = 0;  ///< All that was not silence.
  uint64_t next_window_frame_ = 0;
  uint64_t missed_frames_ = 0;  ///< Went by unheard since the last sound in `heard_`.
  double gain_db_;
};

}  // namespace twiddle
