#pragma once

#include <span>
#include <vector>

#include "dsp/stft.h"
#include "tuner/hop.h"
#include "tuner/peak_list.h"
#include "tuner/repetition.h"

namespace twiddle {

/// The newest sound through a window of one length: its sines, and which of them are new. Since each is
/// judged against the noise beside it, the tuner's gate follows the room.
class Look {
public:
  /// It is renewed every `period_hops`.
  Look(double rate_hz, double window_seconds, int period_hops);

  /// Once a hop. Returns whether it was renewed.
  bool step(std::span<const float> sound);

  double window_seconds() const { return all_.window_seconds; }
  const PeakList& all() const { return all_; }

  /// What each sine has gained over the most that was there a moment ago. A string that rings on only decays,
  /// so it is not among these.
  const PeakList& fresh() const { return fresh_; }

  /// As repetition_error(), for the sound of the last step(), which must still be there.
  double repetition_error_at(double frequency_hz) const {
    return repetition_error(sound_, rate_hz_, frequency_hz);
  }

  double amplitude_at(double frequency_hz) const { return amplitude_in(power_, frequency_hz); }
  double earlier_amplitude_at(double frequency_hz) const { return amplitude_in(earlier_, frequency_hz); }

private:
  double amplitude_in(std::span<const float> power, double frequency_hz) const;
  void remember();
  void estimate_noise();
  void find_peaks();
  void find_fresh_peaks();

  double rate_hz_;
  std::span<const float> sound_;
  Stft stft_;
  double bin_hz_;
  double padding_;  ///< The transform's length over the window's.
  int period_hops_;
  int hops_until_due_ = 0;
  AlignedVector<Complex> bins_;
  std::vector<float> power_;
  std::vector<float> noise_;
  std::vector<float> earlier_;
  std::vector<std::vector<float>> past_;  ///< Oldest first.
  size_t recent_count_;                   ///< The end of `past_`, which is too new to count as earlier.
  std::vector<float> sorted_;
  PeakList all_;
  PeakList fresh_;
};

}  // namespace twiddle
