#include "measure/level_check.h"

#include <algorithm>
#include <cmath>

#include "dsp/median.h"
#include "dsp/noise.h"
#include "dsp/units.h"

namespace twiddle {
namespace {

constexpr double kHissSeconds = 1.6;
constexpr double kHissSwellSeconds = 0.6;
constexpr double kHissFadeSeconds = 0.05;
constexpr double kHissUnderSweepDb = 8;  ///< RMS against peak.

constexpr double kRumbleHz = 80;  ///< Traffic and handling lie below, and would hide the hiss.
constexpr double kLevelBlockSeconds = 0.05;
constexpr size_t kSteadyBlocks = 10;  ///< Longer than a knock, and shorter than the hiss.

// A sweep puts all its power on one frequency at a time, and so stands some 20 dB higher over noise.
constexpr double kLeastHeardDb = 4;
constexpr double kLeastGoodDb = 15;

/// A room's resonance lifts a sweep far more than it lifts a hiss.
constexpr double kHighestHissPeakDb = -4;

std::vector<double> block_powers(std::span<const float> recording, double rate_hz) {
  const auto length = static_cast<size_t>(kLevelBlockSeconds * rate_hz);
  const double pull = 1 - std::exp(-kTwoPi * kRumbleHz / rate_hz);
  std::vector<double> powers(recording.size() / length);
  double first_low = recording.empty() ? 0 : recording[0];
  double second_low = 0;
  for (size_t n = 0; n < powers.size() * length; ++n) {
    const double once = recording[n] - (first_low += pull * (recording[n] - first_low));
    const double twice = once - (second_low += pull * (once - second_low));
    powers[n / length] += twice * twice / length;
  }
  return powers;
}

}  // namespace

std::vector<float> level_check_signal(double rate_hz, double sweep_level_db) {
  std::vector<float> hiss(static_cast<size_t>(kHissSeconds * rate_hz));
  PinkNoise noise(rate_hz);
  const double gain = db_to_amplitude(sweep_level_db - kHissUnderSweepDb);
  for (size_t n = 0; n < hiss.size(); ++n) {
    const double seconds = n / rate_hz;
    const double swell =
        std::min({seconds / kHissSwellSeconds, (kHissSeconds - seconds) / kHissFadeSeconds, 1.0});
    hiss[n] = static_cast<float>(std::clamp(gain * swell * swell * noise.next(), -1.0, 1.0));
  }
  return hiss;
}

LevelCheck judge_level(std::span<const float> recording, double rate_hz) {
  const std::vector<double> powers = block_powers(recording, rate_hz);
  const auto lead_blocks = static_cast<size_t>(kLevelCheckLeadSeconds / kLevelBlockSeconds);
  if (powers.size() < lead_blocks + kSteadyBlocks) return {};
  const double noise_power = upper_median_of({powers.begin(), powers.begin() + lead_blocks});
  double steady_power = 0;
  for (size_t i = lead_blocks; i + kSteadyBlocks <= powers.size(); ++i)
    steady_power = std::max(steady_power, *std::min_element(&powers[i], &powers[i] + kSteadyBlocks));
  float peak = 0;
  for (const float sample : recording.subspan(static_cast<size_t>(kLevelCheckLeadSeconds * rate_hz)))
    peak = std::max(peak, std::abs(sample));

  LevelCheck check{.over_noise_db = power_to_db(steady_power) - power_to_db(noise_power),
                   .peak_db = amplitude_to_db(peak)};
  check.verdict = check.peak_db > kHighestHissPeakDb    ? LevelCheck::Verdict::kTooLoud
                  : check.over_noise_db < kLeastHeardDb ? LevelCheck::Verdict::kNotHeard
                  : check.over_noise_db < kLeastGoodDb  ? LevelCheck::Verdict::kFaint
                                                        : LevelCheck::Verdict::kGood;
  return check;
}

}  // namespace twiddle
