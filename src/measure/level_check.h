#pragma once

#include <span>
#include <vector>

// A short hiss that tells, before any sweep plays, whether the microphone hears the speaker well.
namespace twiddle {

/// The quiet that a recording of it must start with.
constexpr double kLevelCheckLeadSeconds = 0.6;

/// A little softer than a sweep that peaks at that level. It swells, so that there is time to stop it.
std::vector<float> level_check_signal(double rate_hz, double sweep_level_db);

struct LevelCheck {
  enum class Verdict { kNotHeard, kFaint, kGood, kTooLoud };

  Verdict verdict = Verdict::kNotHeard;
  double over_noise_db = 0;
  double peak_db = 0;

  bool allows_sweep() const { return verdict == Verdict::kFaint || verdict == Verdict::kGood; }
};

LevelCheck judge_level(std::span<const float> recording, double rate_hz);

}  // namespace twiddle
