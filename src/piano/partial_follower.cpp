#include "piano/partial_follower.h"

#include <bit>
#include <utility>
#include <vector>

#include "dsp/units.h"
#include "tuner/hop.h"

namespace twiddle {
namespace {

/// A reading lags by half its look. High partials need less time for the same cents.
constexpr double kLookPeriods = 300;
constexpr double kLeastFollowSeconds = 0.12;
constexpr double kMostFollowSeconds = 0.2;

/// Once noise scatters the readings by this much, the look is lengthened for the rest of the stroke. The
/// bass rings long and has few periods, so there it may grow several times.
constexpr double kFaintDoubtCents = 0.12;
constexpr double kFaintLookRatio = 1.5;
constexpr double kFaintLookPeriods = 150;
constexpr double kLongestLookSeconds = 0.65;

/// How far a pin may jump between two readings, but never near the next partial.
constexpr double kJumpShare = 0.02;
constexpr double kMostJumpSpacings = 0.35;

constexpr double kNoiseReachBins = 20;
constexpr double kMeanOverLowerQuartile = 3.48;  ///< Of the power of noise in a bin.
constexpr double kDoubtBins = 0.535;             ///< The scatter of a sine as strong as the noise in its bin.

/// No reading with more scatter, or less clear of the noise.
constexpr double kMostDoubtCents = 0.4;
constexpr double kLeastClearDb = 18;
constexpr double kDoubtKeptPerHop = 0.9;

/// This far under the stroke's loudest, other strings that ring in sympathy take over.
constexpr double kDeadDb = -42;

/// A level that changes faster is the damper's doing or the null of a beat, and both bend the frequency.
constexpr double kMostChangeDbPerLook = 22;
constexpr double kDbPerNeper = 8.686;

/// At the bottom of a null the level stands still, but turns sharply. In nepers for each look squared.
constexpr double kMostLevelBend = 8;

constexpr int kMostMissedHops = 25;

}  // namespace

PartialFollower::PartialFollower(double rate_hz)
    : rate_hz_(rate_hz),
      fft_(std::bit_ceil(static_cast<size_t>(kLongestLookSeconds * rate_hz) + 1)),
      padded_(fft_.size()),
      bins_(fft_.bin_count()),
      slope_bins_(fft_.bin_count()) {}

void PartialFollower::start(double hz, double first_partial_hz) {
  is_following_ = true;
  hz_ = hz;
  spacing_hz_ = first_partial_hz;
  doubt_cents_ = 0;
  decay_per_second_.reset();
  missed_hops_ = 0;
}

void PartialFollower::await_new_stroke() {
  stop();
  loudest_amplitude_ = 0;
  faint_look_seconds_ = 0;
}

std::span<const float> PartialFollower::last_seconds(std::span<const float> sound, double seconds,
                                                     Look& look) const {
  // In whole steps, so that the window is seldom made anew.
  constexpr double kStepSeconds = 0.01;
  const size_t frames = std::min<size_t>(
      sound.size(), std::lround(std::round(seconds / kStepSeconds) * kStepSeconds * rate_hz_));
  if (look.window.size() != frames) {
    look.window.resize(frames);
    look.slope.resize(frames);
    const double step = kPi / static_cast<double>(frames);
    for (size_t n = 0; n < frames; ++n) {
      const std::complex<double> turn = std::polar(1.0, step * (static_cast<double>(n) + 0.5));
      const double cube = turn.imag() * turn.imag() * turn.imag();
      look.window[n] = static_cast<float>(cube * turn.imag());
      look.slope[n] = static_cast<float>(4 * cube * turn.real() * step * rate_hz_);
    }
  }
  return sound.last(frames);
}

void PartialFollower::transform(std::span<const float> sound, std::span<const float> window,
                                std::span<Complex> bins) {
  std::fill(std::ranges::transform(sound, window, padded_.begin(), std::multiplies()).out, padded_.end(), 0);
  fft_.forward(padded_, bins);
}

std::span<const Complex> PartialFollower::bins_near(std::span<const Complex> bins, double reach_hz) const {
  const auto bin_at = [&](double hz) {
    return std::clamp<ptrdiff_t>(std::lround(hz / rate_hz_ * static_cast<double>(fft_.size())), 0,
                                 std::ssize(bins) - 1);
  };
  return bins.subspan(bin_at(hz_ - reach_hz), bin_at(hz_ + reach_hz) - bin_at(hz_ - reach_hz) + 1);
}

/// In a bin of a look of that length.
double PartialFollower::noise_power(std::span<const float> sound, size_t look_frames) {
  const double look_seconds = static_cast<double>(look_frames) / rate_hz_;
  const double seconds = std::min(std::max(look_seconds, kPartingPeriods / spacing_hz_), kLongestLookSeconds);
  sound = last_seconds(sound, seconds, noise_look_);
  transform(sound, noise_look_.window, bins_);
  const std::span<const Complex> near = bins_near(bins_, kNoiseReachBins / look_seconds);
  std::vector<double> powers(near.size());
  std::ranges::transform(near, powers.begin(), [](Complex bin) { return std::norm(bin); });
  const auto quartile = powers.begin() + std::ssize(powers) / 4;
  std::nth_element(powers.begin(), quartile, powers.end());
  return *quartile * kMeanOverLowerQuartile * static_cast<double>(look_frames) /
         static_cast<double>(sound.size());
}

std::optional<double> PartialFollower::measure(std::span<const float> sound) {
  const double wanted_seconds = std::clamp(kLookPeriods / hz_, kLeastFollowSeconds, kMostFollowSeconds);
  const std::span<const float> look =
      last_seconds(sound, std::max(wanted_seconds, faint_look_seconds_), look_);
  const double seconds = static_cast<double>(look.size()) / rate_hz_;
  const double noise = noise_power(sound, look.size());
  transform(look, look_.window, bins_);
  transform(look, look_.slope, slope_bins_);

  const double reach_hz = std::min(std::max(kJumpShare * hz_, 1 / seconds), kMostJumpSpacings * spacing_hz_);
  const std::span<const Complex> near = bins_near(bins_, reach_hz);
  const auto peak = std::ranges::max_element(near, {}, [](Complex bin) { return std::norm(bin); });
  if (peak == near.begin() || peak + 1 == near.end()) return std::nullopt;
  const double power = std::norm(*peak);
  const double amplitude = std::sqrt(power) / seconds;
  loudest_amplitude_ = std::max(loudest_amplitude_, amplitude);
  if (!(power > noise * db_to_power(kLeastClearDb)) ||
      amplitude < loudest_amplitude_ * db_to_amplitude(kDeadDb))
    return std::nullopt;

  // The two transforms' ratio is the sine's decay, and its distance from the bin.
  const ptrdiff_t bin = &*peak - bins_.data();
  const std::complex<double> ratio = std::complex<double>(slope_bins_[bin]) / std::complex<double>(*peak);
  const double hz =
      static_cast<double>(bin) * rate_hz_ / static_cast<double>(fft_.size()) - ratio.imag() / kTwoPi;
  if (!(std::abs(hz - hz_) <= reach_hz)) return std::nullopt;
  hz_ = hz;
  missed_hops_ = 0;
  const std::optional<double> earlier_decay = std::exchange(decay_per_second_, ratio.real());
  if (!earlier_decay) return std::nullopt;
  // While the look still grows with the stroke, its middle moves half as fast.
  const double moved_seconds = look.size() == sound.size() ? kPitchHopSeconds / 2 : kPitchHopSeconds;
  const double level_bend = (*earlier_decay - ratio.real()) / moved_seconds * seconds * seconds;

  const double doubt_cents = cents_between(hz, hz + kDoubtBins / seconds * std::sqrt(noise / power));
  doubt_cents_ = doubt_cents_ > 0 ? std::lerp(doubt_cents, doubt_cents_, kDoubtKeptPerHop) : doubt_cents;
  if (doubt_cents_ > kMostDoubtCents || (doubt_cents_ > kFaintDoubtCents && sound.size() > 2 * look.size())) {
    const double most_seconds =
        std::clamp(kFaintLookPeriods / hz, kFaintLookRatio * wanted_seconds, kLongestLookSeconds);
    faint_look_seconds_ = std::min(kFaintLookRatio * seconds, most_seconds);
    // The scatter falls with the look's length to the power of 1.5.
    doubt_cents_ *=
        std::pow(seconds / std::min(faint_look_seconds_, static_cast<double>(sound.size()) / rate_hz_), 1.5);
  }
  if (std::max(doubt_cents, doubt_cents_) > kMostDoubtCents || level_bend > kMostLevelBend ||
      std::abs(ratio.real()) * seconds * kDbPerNeper > kMostChangeDbPerLook)
    return std::nullopt;
  return hz;
}

std::optional<double> PartialFollower::step(std::span<const float> sound) {
  if (++missed_hops_ > kMostMissedHops) stop();
  return is_following_ ? measure(sound) : std::nullopt;
}

}  // namespace twiddle
