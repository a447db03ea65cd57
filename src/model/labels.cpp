#include "model/labels.h"

#include <fmt/core.h>

#include <ctime>

namespace twiddle {

std::string describe_frequency(double hz, const TunePreferences& tune) {
  if (hz < 15) return frequency_label(hz);
  const double semitones = cents_between(tune.a4_hz, hz) / 100;
  return fmt::format("{}  ·  {} {}¢", frequency_label(hz),
                     name_note(kNoteA4 + static_cast<int>(std::lround(semitones)), tune.spelling).shown(),
                     number_label(100 * (semitones - std::round(semitones)), 0, true));
}

std::string time_stamp() {
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  std::array<char, 32> text{};
  return {text.data(),
          std::strftime(text.data(), text.size(), "%Y-%m-%d %H.%M.%S", localtime_r(&now, &local))};
}

}  // namespace twiddle
