#pragma once

#include <array>
#include <string_view>

#include "tuner/look.h"

namespace twiddle {

/// Why there is no reading.
enum class Hindrance { kNone, kTooQuiet, kOnlyHum, kClipping, kSeveralNotes };

/// What to tell the musician.
std::string_view advice_for(Hindrance hindrance);

/// Names a hindrance once it has lasted, so that the words do not flicker.
class HindranceWatch {
public:
  struct Signs {
    bool has_reading = false;
    bool clips = false;
    bool hears_only_hum = false;
  };

  /// Once a hop, with the longest look.
  Hindrance step(const Look& look, const Signs& signs);

private:
  std::array<int, 5> lasted_hops_{};  ///< By hindrance.
};

}  // namespace twiddle
