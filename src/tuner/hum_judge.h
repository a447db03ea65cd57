#pragma once

#include <array>

#include "tuner/look.h"
#include "tuner/tuner_input.h"

namespace twiddle {

/// Keeps hum from being shown as a note while it is too new or too faint for the HumFilter to learn.
class HumJudge {
public:
  /// Once a hop, with the longest look.
  void step(const Look& look, const TunerInput& input);

  /// There is hum, and nothing has been played over it.
  bool hears_only_hum() const { return is_background_ && (mains_hz_ > 0 || learnt_hz_); }

  bool could_be_hum(double frequency_hz) const;

  /// For an exact reading. Learnt hum that has just changed, as when the gain is turned, is still hum.
  bool is_learnt_hum(double frequency_hz) const;

private:
  std::array<double, kMainsHz.size()>
      shares_{};  ///< Of the peaks that lie on each mains' harmonics, smoothed.
  double mains_hz_ = 0;
  double heard_seconds_ = 0;
  std::optional<double> learnt_hz_;
  bool is_background_ = false;
  bool hears_traces_ = false;
  bool has_heard_enough_ = false;
};

}  // namespace twiddle
