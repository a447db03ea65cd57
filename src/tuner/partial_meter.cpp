#include "tuner/partial_meter.h"

#include <algorithm>
#include <bit>

#include "dsp/units.h"
#include "dsp/window.h"
#include "tuner/noise_floor.h"
#include "tuner/string_fit.h"

namespace twiddle {
namespace {

constexpr int kMostPartials = 16;

/// Seven periods put the next partial where the window lets through a fifty-thousandth of it.
constexpr double kSettledPeriods = 7.2;

/// Longer would steady the reading, but flatten a singer's vibrato and lag behind the peg.
constexpr double kSettledSeconds = 0.13;

/// With under 12 periods in the window no bins of pure noise lie between the partials, and the noise reads
/// high.
constexpr double kLeastPartialClearance = 10;
constexpr double kLeastCrowdedClearance = 3;
constexpr double kCrowdedPeriods = 12;

/// Of the note so far: -50 dB.
constexpr double kFaintestPartialShare = 0.003;
constexpr double kHighestPartialHz = 14000;

/// A partial is sought within 60 cents, and a quarter of the way to the next.
constexpr double kSoughtShare = 0.035;
constexpr double kSoughtSpacingShare = 0.25;

/// Past 40 dB a partial is limited by the string's own unsteadiness, not by noise.
constexpr double kMostUsefulClearance = 1e4;

/// Misses under this are all alike to the fit, which settles within its rounds.
constexpr double kHarmlessMissCents = 0.22;
constexpr int kFitRounds = 4;

/// B is given only if the partials agree this well.
constexpr double kMostScatterCents = 3;

/// The first partial is doubted beyond this, plus three times the scatter of the others.
constexpr double kLeastAstrayCents = 0.4;

/// It is heard well at 20 dB over the noise, and no more than 24 dB under the strongest.
constexpr double kWellHeardClearance = 100;
constexpr double kWellHeardShare = 0.06;

/// For a strobe to follow its phase, the reading must be nearly all the first partial's.
constexpr double kLeastPhaseTrust = 0.9;

constexpr double kLengthsPerOctave = 8;
constexpr size_t kMostPlans = 40;

/// The two transforms lie a window's length over this apart.
constexpr size_t kLagsPerWindow = 32;

/// 1 well above `threshold`, 0 well below it.
double soft_step(double value, double threshold) {
  const double ratio = std::pow(value / threshold, 4);
  return ratio / (1 + ratio);
}

/// A partial's pitch is known the better, the clearer and the higher it is.
double fit_weight(const Partial& partial) {
  return std::min(partial.clearance, kMostUsefulClearance) * partial.amplitude * std::pow(partial.number, 3);
}

/// All but the first. Each round gives less say to those that the last one missed, as hum pulls some.
StringFit fit_upper_partials(const std::vector<Partial>& partials, double guess_hz) {
  StringFit fit(guess_hz);
  for (int round = 0; round < kFitRounds; ++round) {
    StringFit next(guess_hz);
    for (const Partial& partial : partials) {
      const double miss_cents =
          round == 0 ? 0 : cents_between(fit.partial_hz(partial.number), partial.frequency_hz);
      if (partial.number > 1)
        next.add(partial.number, partial.frequency_hz,
                 fit_weight(partial) / (kHarmlessMissCents * kHarmlessMissCents + miss_cents * miss_cents));
    }
    fit = next;
  }
  return fit;
}

/// Believes the first partial itself unless it is weak, or unless hum or another string pulls it away from
/// where all the others agree that it is.
void settle_first_partial(PitchMeasurement& result, double guess_hz) {
  const StringFit upper = fit_upper_partials(result.partials, guess_hz);
  const double strongest = std::ranges::max_element(result.partials, {}, &Partial::amplitude)->amplitude;
  double squared_cents = 0;
  double weights = 1e-30;
  for (const Partial& partial : result.partials) {
    if (partial.number == 1) continue;
    squared_cents += fit_weight(partial) *
                     std::pow(cents_between(upper.partial_hz(partial.number), partial.frequency_hz), 2);
    weights += fit_weight(partial);
  }
  const double scatter_cents = std::sqrt(squared_cents / weights);
  if (upper.count() >= 3 && scatter_cents < kMostScatterCents) result.inharmonicity = upper.stiffness();

  const Partial& first = result.partials[0];
  double trust = first.number == 1 ? 1 : 0;
  if (first.number == 1 && upper.count() > 0) {
    // A cluster of high partials can agree well and still point wide, so the next one up may vouch for it.
    const Partial& next = result.partials[1];
    const double miss_cents = cents_between(upper.partial_hz(1), first.frequency_hz);
    const double next_miss_cents = next.clearance > kWellHeardClearance
                                       ? cents_between(upper.partial_hz(next.number), next.frequency_hz)
                                       : 0;
    const double astray_cents = std::min(std::abs(miss_cents), std::abs(miss_cents - next_miss_cents));
    const double doubt =
        upper.count() >= 3 ? soft_step(astray_cents, kLeastAstrayCents + 3 * scatter_cents) : 0;
    const double heard = first.amplitude == strongest
                             ? 1
                             : soft_step(first.clearance, kWellHeardClearance) *
                                   soft_step(first.amplitude / strongest, kWellHeardShare);
    trust = heard * (1 - doubt);
  }
  result.frequency_hz = std::lerp(upper.partial_hz(1), first.frequency_hz, trust);
  if (trust > kLeastPhaseTrust) result.phase_turns = 0;
}

}  // namespace

PartialMeter::Plan& PartialMeter::plan_for(double guess_hz, double seconds, size_t sound_frames) {
  seconds = std::min(seconds, std::max(kSettledPeriods / guess_hz, kSettledSeconds));
  const size_t room_frames = sound_frames - sound_frames / kLagsPerWindow - 1;
  const auto step = static_cast<int>(std::floor(std::min(
      kLengthsPerOctave * std::log2(seconds) + 0.5, kLengthsPerOctave * std::log2(room_frames / rate_hz_))));
  // A Hann window to the third power has the lowest skirts, but early in a note its peaks are too wide.
  const int power = std::clamp(static_cast<int>(seconds * guess_hz) - 2, 1, 3);
  if (const auto found = plans_.find({step, power}); found != plans_.end()) return found->second;
  AlignedVector<float> window =
      make_window(WindowShape::kHann, static_cast<size_t>(rate_hz_ * std::exp2(step / kLengthsPerOctave)));
  double sum = 0;
  for (float& height : window) sum += height *= power == 1 ? 1 : power == 2 ? height : height * height;
  double spread = 0;
  for (size_t n = 0; n < window.size(); ++n) spread += window[n] * std::pow(n - window.size() / 2.0, 2);
  const size_t fft_size = std::bit_ceil(window.size());
  if (plans_.size() > kMostPlans) plans_.clear();
  return plans_
      .emplace(std::pair(step, power),
               Plan{Stft(std::move(window), fft_size), sum, std::sqrt(spread / sum) / rate_hz_})
      .first->second;
}

std::optional<Partial> PartialMeter::find_partial(const Plan& plan, double low_hz, double high_hz,
                                                  double spacing_hz) {
  const double bin_hz = rate_hz_ / plan.stft.fft_size();
  const auto power = [&](size_t k) { return std::norm(later_[k]); };
  const size_t last = std::min<size_t>(std::lround(high_hz / bin_hz) + 1, later_.size() - 2);
  size_t top = 0;
  for (size_t k = std::max(std::lround(low_hz / bin_hz) - 1, 1L); k <= last; ++k) {
    if (power(k) >= power(k - 1) && power(k) > power(k + 1) && (top == 0 || power(k) > power(top))) top = k;
  }
  if (top == 0) return std::nullopt;

  const double bin_turns = static_cast<double>(top) * lag_frames_ / plan.stft.fft_size();
  const std::complex<double> advance =
      std::complex<double>(later_[top]) * std::conj(std::complex<double>(earlier_[top]));
  const double hz =
      (bin_turns + std::remainder(std::arg(advance) / kTwoPi - bin_turns, 1)) * rate_hz_ / lag_frames_;
  if (hz < low_hz || hz > high_hz) return std::nullopt;

  // To the next partial, but always past this one's skirts, and never far.
  constexpr double kLeastReachBins = 12;
  constexpr double kMostReachBins = 40;
  const auto reach = static_cast<size_t>(std::clamp(spacing_hz / bin_hz, kLeastReachBins, kMostReachBins));
  beside_.clear();
  for (size_t k = top - std::min(top, reach); k < std::min(top + reach, later_.size()); ++k)
    beside_.push_back(power(k));
  return Partial{0, hz, 2 * std::sqrt(power(top)) / plan.window_sum, power(top) / noise_power_among(beside_)};
}

double PartialMeter::phase_turns_at_end(const Plan& plan, double frequency_hz) const {
  const size_t bin =
      std::min<size_t>(std::lround(frequency_hz * plan.stft.fft_size() / rate_hz_), later_.size() - 1);
  const double half_window = plan.stft.window_length() / 2.0;
  return std::arg(later_[bin]) / kTwoPi + bin * half_window / plan.stft.fft_size() +
         frequency_hz * half_window / rate_hz_;
}

std::optional<PitchMeasurement> PartialMeter::measure(std::span<const float> sound, double guess_hz,
                                                      double seconds) {
  if (sound.size() < kLagsPerWindow) return std::nullopt;
  Plan& plan = plan_for(guess_hz, seconds, sound.size());
  const size_t length = plan.stft.window_length();
  lag_frames_ = std::max<size_t>(length / kLagsPerWindow, 1);
  for (const auto& [spectrum, lag] : {std::pair(&earlier_, lag_frames_), std::pair(&later_, size_t{0})}) {
    spectrum->resize(plan.stft.bin_count());
    plan.stft.forward(sound.last(length + lag), *spectrum);
  }

  PitchMeasurement result{.blur_seconds = plan.blur_seconds,
                          .lag_seconds = (length + lag_frames_) / 2.0 / rate_hz_};
  StringFit fit(guess_hz);
  const bool is_crowded = guess_hz * length / rate_hz_ < kCrowdedPeriods;
  for (int n = 1; n <= kMostPartials && fit.partial_hz(n) < std::min(0.48 * rate_hz_, kHighestPartialHz);
       ++n) {
    const double expected_hz = fit.partial_hz(n);
    const double tolerance_hz = std::min(kSoughtShare * expected_hz, kSoughtSpacingShare * guess_hz);
    std::optional<Partial> partial = find_partial(
        plan, expected_hz - tolerance_hz, expected_hz + tolerance_hz + fit.room_above_hz(n), guess_hz);
    if (!partial || partial->clearance < (is_crowded ? kLeastCrowdedClearance : kLeastPartialClearance) ||
        partial->amplitude < kFaintestPartialShare * result.amplitude)
      continue;
    partial->number = n;
    fit.add(n, partial->frequency_hz, fit_weight(*partial));
    result.amplitude = std::hypot(result.amplitude, partial->amplitude);
    result.partials.push_back(*partial);
  }
  if (result.partials.empty()) return std::nullopt;
  settle_first_partial(result, guess_hz);
  if (result.phase_turns) result.phase_turns = phase_turns_at_end(plan, result.partials[0].frequency_hz);
  return result;
}

}  // namespace twiddle
