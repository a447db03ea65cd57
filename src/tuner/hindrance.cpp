#include "tuner/hindrance.h"

#include <algorithm>

#include "tuner/harmonic_series.h"

namespace twiddle {
namespace {

constexpr int kHopsBeforeTelling = 20;
constexpr int kMostLastedHops = 60;

/// Several notes are clear tones that make up most of the sound, and that no one note explains.
constexpr double kToneClearance = 100;
constexpr double kLeastToneShare = 0.6;

bool is_mostly_tones(const PeakList& list) {
  double power = 0;
  int count = 0;
  for (const Peak& peak : list.peaks) {
    if (peak.clearance < kToneClearance) continue;
    power += peak.amplitude * peak.amplitude;
    ++count;
  }
  return count >= 2 && power > kLeastToneShare * list.total_power;
}

Hindrance present_hindrance(const Look& look, const HindranceWatch::Signs& signs) {
  if (signs.has_reading) return Hindrance::kNone;
  if (signs.clips) return Hindrance::kClipping;
  if (signs.hears_only_hum) return Hindrance::kOnlyHum;
  const std::optional<Series> best = best_series(look.all());
  if (best && is_faint(*best, look.all())) return Hindrance::kTooQuiet;
  return is_mostly_tones(look.all()) ? Hindrance::kSeveralNotes : Hindrance::kNone;
}

}  // namespace

std::string_view advice_for(Hindrance hindrance) {
  switch (hindrance) {
    case Hindrance::kTooQuiet: return "Too quiet: play louder, or come closer";
    case Hindrance::kOnlyHum: return "Only hum so far: play a note";
    case Hindrance::kClipping: return "Clipping: turn the input down";
    case Hindrance::kSeveralNotes: return "Several notes at once: play one alone";
    case Hindrance::kNone: break;
  }
  return "Play a note";
}

Hindrance HindranceWatch::step(const Look& look, const Signs& signs) {
  const auto present = static_cast<size_t>(present_hindrance(look, signs));
  for (size_t i = 1; i < lasted_hops_.size(); ++i)
    lasted_hops_[i] = std::clamp(lasted_hops_[i] + (i == present ? 1 : -2), 0, kMostLastedHops);
  const auto* longest = std::ranges::max_element(lasted_hops_);
  return signs.has_reading || *longest <= kHopsBeforeTelling
             ? Hindrance::kNone
             : static_cast<Hindrance>(longest - lasted_hops_.data());
}

}  // namespace twiddle
