#include "tuner/hum_filter.h"

#include <algorithm>
#include <bit>
#include <vector>

#include "dsp/units.h"
#include "dsp/window.h"

namespace twiddle {
namespace {

constexpr size_t kHopsPerLook = 20;

/// Grids stay well within this share of their nominal frequency.
constexpr double kMainsTolerance = 0.005;

/// Once learnt, it follows slowly: the grid drifts by thousandths of a hertz a second.
constexpr double kFollowedErrorShare = 0.5;

/// Holding its level within 5% over three looks, it decays by under 0.8 dB a second. No string rings so long.
constexpr double kSteadyLevelShare = 0.05;
constexpr double kSteadyPhaseRadians = 0.1;
constexpr int kSteadyLooks = 3;

/// A harmonic is a tone if its amplitude is that many times what lies this far to one side.
constexpr double kClearRatio = 5;
constexpr double kBesideHz = 7;

/// Of all the power at the harmonics, this much must be steady for it to be hum and no note.
constexpr double kLeastSteadyShare = 0.8;

/// Hum has ended once subtracting it doubles the energy, over about five hops.
constexpr double kEndedEnergyRatio = 2;
constexpr double kEnergyKeptPerHop = 0.8;

struct Opinion {
  double error_hz;
  double weight;
};

double weighted_median_hz(std::vector<Opinion>& opinions) {
  std::ranges::sort(opinions, {}, &Opinion::error_hz);
  double rest = 0;
  for (const Opinion& opinion : opinions) rest += opinion.weight / 2;
  for (const Opinion& opinion : opinions) {
    rest -= opinion.weight;
    if (rest <= 0) return opinion.error_hz;
  }
  return 0;
}

/// What a Hann window passes of a tone that lies less than a bin off.
double hann_response(double bins) {
  return std::abs(bins) < 1e-6 ? 1 : std::sin(kPi * bins) / (kPi * bins * (1 - bins * bins));
}

Stft hann_stft(size_t length) {
  return {make_window(WindowShape::kHann, length), std::bit_ceil(length)};
}

}  // namespace

HumFilter::HumFilter(double rate_hz, size_t hop_frames, size_t window_frames)
    : rate_hz_(rate_hz),
      look_frames_(kHopsPerLook * hop_frames),
      stft_(hann_stft(window_frames)),
      bins_(stft_.bin_count()) {
  for (size_t i = 0; i < mains_.size(); ++i) mains_[i] = Mains::unheard(kMainsHz[i]);
}

std::optional<double> HumFilter::hum_hz() const {
  const auto* found = std::ranges::find(mains_, true, &Mains::is_learnt);
  return found != mains_.end() ? std::optional(found->hz) : std::nullopt;
}

bool HumFilter::leaves_only_traces() const {
  constexpr double kTraceEnergyShare = 0.1;
  return hum_hz() && energy_without_ < kTraceEnergyShare * energy_with_hum_;
}

void HumFilter::step(std::span<const float> sound, std::span<float> hop) {
  frames_since_look_ += hop.size();
  if (frames_since_look_ >= look_frames_) {
    frames_since_look_ = 0;
    stft_.forward(sound.last(stft_.window_length()), bins_);
    for (Mains& mains : mains_) {
      follow(mains);
      if (mains.is_learnt || !hum_hz()) learn(mains);
    }
  }
  std::ranges::copy(sound.last(hop.size()), hop.begin());
  for (const Mains& mains : mains_) {
    if (mains.is_learnt) subtract(mains, hop);
  }
  if (hum_hz()) forget_hum_that_ended(sound.last(hop.size()), hop);
}

std::complex<double> HumFilter::phasor_at(double frequency_hz) const {
  const double place = std::abs(frequency_hz) * stft_.fft_size() / rate_hz_;
  const size_t bin = std::lround(place);
  if (bin + 1 >= bins_.size()) return 0;
  const auto length = static_cast<double>(stft_.window_length());
  const double window_share = length / stft_.fft_size();
  return std::complex<double>(bins_[bin]) *
         std::polar(4 / length / hann_response((place - bin) * window_share), kPi * bin * window_share);
}

bool HumFilter::stands_clear(double frequency_hz) const {
  const auto beside = [&](double side) {
    return std::hypot(std::abs(phasor_at(frequency_hz + side * kBesideHz)),
                      std::abs(phasor_at(frequency_hz + 2 * side * kBesideHz)));
  };
  return std::abs(phasor_at(frequency_hz)) > kClearRatio * std::min(beside(-1), beside(1));
}

/// Takes the frequency from how the phases have advanced, and notes which harmonics have kept to it.
void HumFilter::follow(Mains& mains) const {
  const double radians_per_hz = kTwoPi * look_frames_ / rate_hz_;
  std::array<std::complex<double>, kHarmonicCount> seen{};
  std::array<bool, kHarmonicCount> holds_level{};
  const auto slip_radians = [&](int i) {
    return std::arg(seen[i] * std::conj(mains.harmonics[i].seen) *
                    std::polar(1.0, -(i + 1) * mains.hz * radians_per_hz));
  };
  std::vector<Opinion> opinions;
  for (int i = 0; i < kHarmonicCount; ++i) {
    const Harmonic& harmonic = mains.harmonics[i];
    seen[i] = phasor_at((i + 1) * mains.hz);
    holds_level[i] =
        stands_clear((i + 1) * mains.hz) && std::abs(std::abs(seen[i]) - harmonic.steady_amplitude) <
                                                kSteadyLevelShare * harmonic.steady_amplitude;
    // Once it is learnt, a note's partials have no say, and a harmonic that they hide is for no change.
    const double amplitude = std::abs(mains.is_learnt ? harmonic.learnt : seen[i]);
    if (holds_level[i])
      opinions.push_back({slip_radians(i) / ((i + 1) * radians_per_hz), (i + 1) * amplitude});
    if (!holds_level[i] && mains.is_learnt) opinions.push_back({0, (i + 1) * amplitude});
  }
  mains.hz += (mains.is_learnt ? kFollowedErrorShare : 1) * weighted_median_hz(opinions);
  if (std::abs(mains.hz / mains.nominal_hz - 1) > kMainsTolerance) {
    mains = Mains::unheard(mains.nominal_hz);
    holds_level = {};
  }
  for (int i = 0; i < kHarmonicCount; ++i) {
    Harmonic& harmonic = mains.harmonics[i];
    const bool is_steady = holds_level[i] && std::abs(slip_radians(i)) < kSteadyPhaseRadians;
    harmonic.steady_looks = is_steady ? std::min(harmonic.steady_looks + 1, kSteadyLooks) : 0;
    if (!is_steady) harmonic.steady_amplitude = std::abs(seen[i]);
    harmonic.seen = seen[i];
    harmonic.learnt *= std::polar(1.0, (i + 1) * mains.hz * radians_per_hz);
  }
}

void HumFilter::learn(Mains& mains) {
  const auto steady_amplitude = [](const Harmonic& harmonic) {
    return harmonic.steady_looks == kSteadyLooks ? std::abs(harmonic.seen) : 0;
  };
  double power = 0;
  double steady_power = 0;
  for (const Harmonic& harmonic : mains.harmonics) {
    power += std::norm(harmonic.seen);
    steady_power += std::pow(steady_amplitude(harmonic), 2);
  }
  // Without its first or second harmonic, it is a tone that happens to lie on a multiple.
  const bool has_base = steady_amplitude(mains.harmonics[0]) + steady_amplitude(mains.harmonics[1]) > 0;
  const bool is_all_there_is = steady_power > kLeastSteadyShare * power && power < db_to_power(kLoudestHumDb);
  // Under a note, only the frequency is followed.
  if (!is_all_there_is || !(has_base || mains.is_learnt)) return;

  // For the same reason, none may be far stronger than the first three.
  constexpr double kMostOverBase = 3;
  double base = 0;
  for (int i = 0; i < 3; ++i)
    base = std::max(
        base, mains.is_learnt ? std::abs(mains.harmonics[i].learnt) : steady_amplitude(mains.harmonics[i]));
  mains.is_learnt = true;
  for (Harmonic& harmonic : mains.harmonics) {
    const double amplitude = steady_amplitude(harmonic);
    if (std::abs(harmonic.seen) < std::abs(harmonic.learnt) / 2) harmonic.learnt = 0;
    if (amplitude > 0 && amplitude < std::min(kMostOverBase * base, db_to_amplitude(kLoudestHumDb)))
      harmonic.learnt = harmonic.seen;
  }
}

void HumFilter::subtract(const Mains& mains, std::span<float> hop) const {
  const double frames_from_middle = stft_.window_length() / 2.0 + frames_since_look_ - hop.size();
  std::array<float, kHarmonicCount> real{};
  std::array<float, kHarmonicCount> imaginary{};
  std::array<float, kHarmonicCount> cosine{};
  std::array<float, kHarmonicCount> sine{};
  for (int i = 0; i < kHarmonicCount; ++i) {
    const double radians = kTwoPi * (i + 1) * mains.hz / rate_hz_;
    const std::complex<double> start =
        mains.harmonics[i].learnt * std::polar(1.0, radians * frames_from_middle);
    real[i] = static_cast<float>(start.real());
    imaginary[i] = static_cast<float>(start.imag());
    cosine[i] = static_cast<float>(std::cos(radians));
    sine[i] = static_cast<float>(std::sin(radians));
  }
  for (float& sample : hop) {
    for (const float part : real) sample -= part;
    for (int i = 0; i < kHarmonicCount; ++i) {
      const float turned = real[i] * cosine[i] - imaginary[i] * sine[i];
      imaginary[i] = real[i] * sine[i] + imaginary[i] * cosine[i];
      real[i] = turned;
    }
  }
}

void HumFilter::forget_hum_that_ended(std::span<const float> with_hum, std::span<const float> without) {
  energy_with_hum_ *= kEnergyKeptPerHop;
  energy_without_ *= kEnergyKeptPerHop;
  for (size_t n = 0; n < without.size(); ++n) {
    energy_with_hum_ += with_hum[n] * with_hum[n];
    energy_without_ += without[n] * without[n];
  }
  if (energy_without_ <= kEndedEnergyRatio * energy_with_hum_) return;
  for (Mains& mains : mains_) mains = Mains::unheard(mains.nominal_hz);
  energy_with_hum_ = energy_without_ = 0;
}

}  // namespace twiddle
