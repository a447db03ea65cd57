#include "tuner/vibrato.h"

#include <algorithm>
#include <complex>
#include <utility>
#include <vector>

#include "dsp/units.h"
#include "tuner/hop.h"

namespace twiddle {
namespace {

/// Singers and strings keep between 4 and 8 swings a second.
constexpr double kSlowestRateHz = 3.5;
constexpr double kFastestRateHz = 9;
constexpr double kRateStepHz = 0.05;
constexpr double kLeastSwings = 1.8;
constexpr size_t kMostSamples = 60;

/// Narrower is the unsteadiness of any note, or the beat of two strings. Wider is a trill.
constexpr double kLeastWidthCents = 6;
constexpr double kMostWidthCents = 220;

/// Of the pitch's variance: to begin, and to go on.
constexpr double kStartingFitShare = 0.8;
constexpr double kLastingFitShare = 0.55;

struct SineFit {
  double rate_hz = 0;
  double offset = 0;
  double explained = 0;  ///< As a sum of squares.
};

/// By least squares, to values whose mean is 0.
SineFit fit_sine(const std::vector<double>& values, double rate_hz) {
  const auto count = static_cast<double>(values.size());
  const double radians = kTwoPi * rate_hz * kPitchHopSeconds;
  const std::complex<double> turn = std::polar(1.0, radians);
  // Counted from the middle, the sine is independent of the cosine and of the offset.
  std::complex<double> phasor = std::polar(1.0, -radians * (count - 1) / 2);
  std::complex<double> products;
  double cosines = 0;
  double squared_cosines = 0;
  for (const double value : values) {
    products += value * phasor;
    cosines += phasor.real();
    squared_cosines += phasor.real() * phasor.real();
    phasor *= turn;
  }
  const double even = products.real() / (squared_cosines - cosines * cosines / count);
  const double odd = products.imag() / (count - squared_cosines);
  return {rate_hz, -even * cosines / count, even * products.real() + odd * products.imag()};
}

}  // namespace

/// Each reading is an average over its own window, which delays and flattens the swing by known amounts.
double VibratoMeter::true_width_cents(double centre_cents, double rate_hz) const {
  std::complex<double> products;
  std::complex<double> squares;
  double norms = 0;
  for (size_t i = 0; i < samples_.size(); ++i) {
    const Sample& sample = samples_[i];
    const std::complex<double> phasor =
        std::polar(std::exp(-std::pow(kTwoPi * rate_hz * sample.blur_seconds, 2) / 2),
                   kTwoPi * rate_hz * (i * kPitchHopSeconds + sample.lag_seconds));
    products += (sample.cents - centre_cents) * phasor;
    squares += phasor * phasor;
    norms += std::norm(phasor);
  }
  return 2 * std::abs(norms * products - squares * std::conj(products)) /
         (norms * norms - std::norm(squares));
}

std::optional<Vibrato> VibratoMeter::step(const std::optional<PitchMeasurement>& pitch) {
  const bool was_swinging = std::exchange(was_swinging_, false);
  const double cents = pitch ? cents_between(1, pitch->frequency_hz) : 0;
  if (!samples_.empty() && std::abs(cents - samples_.front().cents) > kPitchLeapCents) samples_.clear();
  if (!pitch) return std::nullopt;
  samples_.push_front({cents, pitch->blur_seconds, pitch->lag_seconds});
  if (samples_.size() > kMostSamples) samples_.pop_back();

  double mean_cents = 0;
  for (const Sample& sample : samples_) mean_cents += sample.cents / samples_.size();
  std::vector<double> swings(samples_.size());
  std::ranges::transform(samples_, swings.begin(),
                         [&](const Sample& sample) { return sample.cents - mean_cents; });
  double squares = 0;
  for (const double swing : swings) squares += swing * swing;

  const double seconds = samples_.size() * kPitchHopSeconds;
  const double slowest_hz = std::max(kSlowestRateHz, kLeastSwings / seconds);
  SineFit best;
  for (int step = 0; slowest_hz + step * kRateStepHz <= kFastestRateHz; ++step) {
    if (const SineFit fit = fit_sine(swings, slowest_hz + step * kRateStepHz); fit.explained > best.explained)
      best = fit;
  }
  const double width_cents = best.rate_hz > 0 ? true_width_cents(mean_cents + best.offset, best.rate_hz) : 0;
  if (best.rate_hz <= slowest_hz ||
      best.explained < (was_swinging ? kLastingFitShare : kStartingFitShare) * squares ||
      width_cents < kLeastWidthCents || width_cents > kMostWidthCents)
    return std::nullopt;
  was_swinging_ = true;
  return Vibrato{std::exp2((mean_cents + best.offset) / 1200), best.rate_hz, width_cents, seconds};
}

}  // namespace twiddle
