#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "dsp/channels.h"
#include "dsp/units.h"

// How much power counts towards loudness, by ITU-R BS.1770.
namespace twiddle {

/// The K weighting, from the analogue prototypes of its two filters.
inline double loudness_weight_at(double hz) {
  const double rumble = std::pow(hz / 38.1, 2);
  const double head = std::pow(hz / 1682, 4);
  return std::pow(rumble / (1 + rumble), 2) * (1 + db_to_power(4) * head) / (1 + head);
}

/// 1.5 dB more from 60° to 120°. A rear pair stands there unless there is a side pair too.
inline double loudness_weight_of(const std::string& speaker, const Speakers& all) {
  if (speaker.starts_with("LFE")) return 0;
  const bool is_beside = speaker == "SL" || speaker == "SR" ||
                         ((speaker == "RL" || speaker == "RR") && std::ranges::count(all, "SL") == 0);
  return is_beside ? 1.41 : 1;
}

}  // namespace twiddle
