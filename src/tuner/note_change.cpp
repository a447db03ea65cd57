#include "tuner/note_change.h"

#include <algorithm>

#include "dsp/units.h"

namespace twiddle {
namespace {

/// They carry nearly all of a note's power.
constexpr int kWatchedPartials = 8;

/// Closer than this, two partials share one peak.
constexpr double kApartBins = 1.5;

/// No note decays by 10 dB in a tenth of a second. Some partials can, in a beat, so it takes 16 dB to give
/// way to an overtone, or to a note that has not grown.
constexpr double kFallenShare = 0.3;
constexpr double kDeeplyFallenShare = 0.15;

/// Partials that were less of the note than this tell nothing by falling.
constexpr double kLeastOwnShare = 0.25;

/// When both notes fall, it is the end of the sound.
constexpr double kLeastKeptShare = 0.5;

/// Of the overtone's amplitude. A real note has more of its own, even with its first partial missing.
constexpr double kHollowShare = 0.2;

/// A beat swells one or two partials. It takes three, or this much of all power, to be a note.
constexpr int kLeastFreshPartials = 3;
constexpr double kLeastLonePowerShare = 0.2;

/// 3 dB: a ringing string beats by less, over all its partials.
constexpr double kLeastRise = 1.4;

/// A change of bow or vowel lifts many overtones a little. A pluck doubles several at once.
constexpr int kLeastDoubledPartials = 4;

/// The noise of an attack lands on one or two of a low string's partials by chance.
constexpr int kLeastDoubledBetween = 3;

/// With fewer periods in the window, the partials between an overtone's own are lost in the attack.
constexpr double kLeastJudgedPeriods = 6;

struct Amplitudes {
  double now = 0;
  double earlier = 0;
};

/// Leaves out the partials that it shares with the other note, if there is one.
Amplitudes amplitudes_of(const Look& look, double frequency_hz,
                         std::optional<double> other_hz = std::nullopt) {
  const auto is_shared = [&](double hz) {
    return other_hz &&
           std::abs(hz - std::max(std::round(hz / *other_hz), 1.0) * *other_hz) * look.window_seconds() <
               kApartBins;
  };
  Amplitudes sum;
  for (int n = 1; n <= kWatchedPartials; ++n) {
    const double hz = n * frequency_hz;
    if (!is_shared(hz))
      sum = {std::hypot(sum.now, look.amplitude_at(hz)),
             std::hypot(sum.earlier, look.earlier_amplitude_at(hz))};
  }
  return sum;
}

PeakList doubled_peaks(const Look& look) {
  PeakList doubled = look.fresh();
  std::erase_if(doubled.peaks, [&](const Peak& gain) {
    return gain.amplitude < look.earlier_amplitude_at(gain.frequency_hz);
  });
  return doubled;
}

}  // namespace

bool has_lost_a_partial(const Look& look, double frequency_hz) {
  const double least_amplitude = kLeastOwnShare / 2 * amplitudes_of(look, frequency_hz).earlier;
  for (int n = 1; n <= kWatchedPartials; ++n) {
    const double earlier = look.earlier_amplitude_at(n * frequency_hz);
    if (earlier > least_amplitude && look.amplitude_at(n * frequency_hz) < kFallenShare * earlier)
      return true;
  }
  return false;
}

bool has_given_way(const Look& look, double frequency_hz, double other_hz) {
  const Amplitudes own = amplitudes_of(look, frequency_hz, other_hz);
  const Amplitudes other = amplitudes_of(look, other_hz);
  const double fallen_share =
      is_overtone(other_hz, frequency_hz) || other.now < other.earlier ? kDeeplyFallenShare : kFallenShare;
  return own.now < fallen_share * own.earlier &&
         own.earlier > kLeastOwnShare * amplitudes_of(look, frequency_hz).earlier &&
         other.now > kLeastKeptShare * other.earlier;
}

bool is_hollow(const Look& look, double frequency_hz, const Series& overtone) {
  return amplitudes_of(look, frequency_hz, overtone.frequency_hz).now < kHollowShare * overtone.amplitude;
}

bool is_plucked_again(const Look& look, double frequency_hz, double overtone_hz) {
  const PeakList doubled = doubled_peaks(look);
  const int shared_count = match_series(doubled, overtone_hz).partial_count;
  return match_series(doubled, frequency_hz).partial_count >= shared_count + kLeastDoubledBetween;
}

bool has_risen_beside(const Look& look, const Series& fresh, double other_hz) {
  if (is_overtone(fresh.frequency_hz, other_hz)) {
    return other_hz * look.window_seconds() >= kLeastJudgedPeriods &&
           !is_plucked_again(look, other_hz, fresh.frequency_hz) &&
           match_series(doubled_peaks(look), fresh.frequency_hz).partial_count >= kLeastDoubledPartials;
  }
  if (is_overtone(other_hz, fresh.frequency_hz) && is_plucked_again(look, fresh.frequency_hz, other_hz))
    return true;
  const Amplitudes own = amplitudes_of(look, fresh.frequency_hz, other_hz);
  return own.now >= kLeastRise * own.earlier &&
         (fresh.partial_count >= kLeastFreshPartials ||
          std::pow(fresh.amplitude, 2) > kLeastLonePowerShare * look.all().total_power);
}

}  // namespace twiddle
