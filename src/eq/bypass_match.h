#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "dsp/stft.h"
#include "eq/history.h"
#include "eq/loudness_change.h"

namespace twiddle {

/// What the plain sound stands in for.
struct BypassedFilters {
  LoudnessChange loudness;
  bool keeps_headroom = true;  ///< The plain sound may then not be boosted, since it could clip.
};

/// Finds the gain that makes the plain sound as loud as bypassed filters would have made its last few
/// seconds. It keeps the sound's spectrum, not its loudness, so it knows the answer for new filters at once.
/// Not for the audio thread.
class BypassMatch {
public:
  explicit BypassMatch(std::shared_ptr<const BypassedFilters> filters);

  /// Whether what it has heard holds for these too.
  bool suits(const BypassedFilters& filters) const {
    return filters.loudness.layout() == loudness().layout();
  }

  /// Listens up to `end_frame`, and goes straight to the gain for filters that suit it.
  void change_to(std::shared_ptr<const BypassedFilters> filters, const History& sound, uint64_t end_frame);

  /// Listens up to `end_frame`, and moves the gain slowly. Silence leaves it as it is.
  void follow(const History& sound, uint64_t end_frame);

  double gain_db() const { return gain_db_; }

private:
  const LoudnessChange& loudness() const { return filters_->loudness; }
  double listen(const History& sound, uint64_t end_frame);
  double window_power(const History& sound, uint64_t first_frame);
  double matching_gain_db() const;

  std::shared_ptr<const BypassedFilters> filters_;
  Stft stft_;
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
