#include "tuner/hum_judge.h"

#include <algorithm>
#include <cmath>

#include "dsp/units.h"

namespace twiddle {
namespace {

/// A faint peak is placed no better than this, and the mains itself is off by up to that share.
constexpr double kPeakErrorHz = 0.7;
constexpr double kMainsErrorShare = 0.002;

/// Of the peaks' weight, over about half a second. Noise puts a twentieth there.
constexpr double kLeastHumShare = 0.4;
constexpr double kShareSeconds = 0.5;

/// What is made of hum's peaks comes out near one of its first harmonics, or the octave below.
constexpr double kHighestMistakenHarmonic = 8;
constexpr double kMistakenErrorShare = 0.02;

/// Peaks without a first or second harmonic are a tone, unless the filter has taken those away.
double share_on_harmonics(const PeakList& list, double mains_hz, bool has_base) {
  double on_harmonics = 0;
  double total = 0;
  for (const Peak& peak : list.peaks) {
    total += peak.weight;
    const double number = std::round(peak.frequency_hz / mains_hz);
    if (std::abs(peak.frequency_hz - number * mains_hz) > kPeakErrorHz + kMainsErrorShare * peak.frequency_hz)
      continue;
    on_harmonics += peak.weight;
    has_base = has_base || number <= 2;
  }
  return has_base && total > 0 ? on_harmonics / total : 0;
}

}  // namespace

void HumJudge::step(const Look& look, const TunerInput& input) {
  heard_seconds_ += kPitchHopSeconds;
  is_background_ = input.is_background();
  hears_traces_ = input.hum().leaves_only_traces();
  learnt_hz_ = input.hum().hum_hz();
  const double judged_seconds = heard_seconds_ - look.window_seconds();
  has_heard_enough_ = judged_seconds > look.window_seconds() / 2;
  if (judged_seconds < 0 || !is_background_) return;
  const double pace = kPitchHopSeconds / std::min(judged_seconds + kPitchHopSeconds, kShareSeconds);
  for (size_t i = 0; i < shares_.size(); ++i)
    shares_[i] =
        std::lerp(shares_[i], share_on_harmonics(look.all(), kMainsHz[i], learnt_hz_.has_value()), pace);
  const size_t likelier = std::ranges::max_element(shares_) - shares_.begin();
  const double least_share = mains_hz_ > 0 ? kLeastHumShare / 2 : kLeastHumShare;
  mains_hz_ = shares_[likelier] > least_share ? kMainsHz[likelier] : 0;
}

bool HumJudge::is_learnt_hum(double frequency_hz) const {
  constexpr double kSameCents = 10;
  return learnt_hz_ && std::min(std::abs(cents_between(*learnt_hz_, frequency_hz)),
                                std::abs(cents_between(2 * *learnt_hz_, frequency_hz))) < kSameCents;
}

bool HumJudge::could_be_hum(double frequency_hz) const {
  const auto is_near = [&](double mains_hz) {
    const double number = std::clamp(std::round(frequency_hz / mains_hz), 0.5, kHighestMistakenHarmonic);
    return std::abs(frequency_hz / (number * mains_hz) - 1) < kMistakenErrorShare ||
           std::abs(2 * frequency_hz / mains_hz - 1) < kMistakenErrorShare;
  };
  if (!is_background_) return false;
  if (hears_traces_) return true;
  return has_heard_enough_ ? mains_hz_ > 0 && is_near(mains_hz_) : std::ranges::any_of(kMainsHz, is_near);
}

}  // namespace twiddle
