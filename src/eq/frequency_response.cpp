#include "eq/frequency_response.h"

#include <algorithm>
#include <bit>

#include "dsp/units.h"
#include "fft/real_fft.h"

namespace twiddle {
namespace {

constexpr size_t kLeastResponseSize = 16384;
constexpr long kInterpolationReach = 18;

}  // namespace

FrequencyResponse::FrequencyResponse(std::span<const float> taps, double rate_hz)
    : size_(std::max(2 * std::bit_ceil(taps.size()), kLeastResponseSize)),
      centre_tap_(taps.size() / 2),
      bin_hz_(rate_hz / size_),
      spectrum_(size_ / 2 + 1) {
  AlignedVector<float> centred(size_);
  std::copy(taps.begin() + centre_tap_, taps.end(), centred.begin());
  std::copy_n(taps.begin(), centre_tap_, centred.end() - centre_tap_);
  RealFft(size_).forward(centred, spectrum_);
}

std::complex<double> FrequencyResponse::bin(long index) const {
  const auto size = static_cast<long>(size_);
  if (index < 0) return std::conj(spectrum_[-index]);
  return index > size / 2 ? std::conj(spectrum_[size - index]) : spectrum_[index];
}

std::complex<double> FrequencyResponse::at(double frequency_hz) const {
  // The spectrum is sampled twice as densely as it needs, so a short sinc under a Gaussian restores it.
  const double position = std::clamp(frequency_hz / bin_hz_, 0.0, size_ / 2.0);
  const long nearest = std::lround(position);
  const double offset = position - nearest;
  std::complex<double> sum = bin(nearest);
  if (std::abs(offset) > 1e-9) {
    sum = 0;
    const double sine = std::sin(kPi * offset) / kPi;
    for (long k = -kInterpolationReach; k <= kInterpolationReach; ++k) {
      const double distance = offset - k;
      const double taper = std::exp(-kPi / 4 * distance * distance / kInterpolationReach);
      sum += bin(nearest + k) * ((k % 2 == 0 ? sine : -sine) / distance * taper);
    }
  }
  return sum * std::polar(1.0, -kTwoPi * position * centre_tap_ / size_);
}

double FrequencyResponse::highest_between(double low_hz, double high_hz) const {
  float power = 0;
  const size_t last = std::min(static_cast<size_t>(high_hz / bin_hz_), size_ / 2);
  for (auto k = static_cast<size_t>(std::ceil(low_hz / bin_hz_)); k <= last; ++k) {
    power = std::max(power, std::norm(spectrum_[k]));
  }
  return std::sqrt(power);
}

std::optional<double> FrequencyResponse::mean_between(double low_hz, double high_hz) const {
  constexpr double kLeastBins = 8;
  if (size_ == kLeastResponseSize || high_hz - low_hz < kLeastBins * bin_hz_) return std::nullopt;
  const auto first = static_cast<size_t>(std::ceil(low_hz / bin_hz_));
  const size_t last = std::min(static_cast<size_t>(high_hz / bin_hz_), size_ / 2);
  double power = 0;
  for (size_t k = first; k <= last; ++k) power += std::norm(spectrum_[k]);
  return std::sqrt(power / (last + 1 - first));
}

GainCurve GainCurve::of(std::span<const float> taps, double rate_hz) {
  GainCurve curve{.rate_hz = rate_hz};
  if (taps.size() == 1) {
    curve.add(amplitude_to_db(taps[0]));
    return curve;
  }
  const FrequencyResponse response(taps, rate_hz);
  double previous_hz = 0;
  for (size_t point = 0; point < kPoints; ++point) {
    const double hz = curve.frequency_hz(point);
    const double gain = std::abs(response.at(hz));
    const double reach_hz = point == 0 ? 0 : (hz - previous_hz) / 2;
    curve.gain_db[point] =
        amplitude_to_db(response.mean_between(hz - reach_hz, hz + reach_hz).value_or(gain));
    curve.highest_db[point] = amplitude_to_db(std::max(gain, response.highest_between(previous_hz, hz)));
    previous_hz = hz;
  }
  return curve;
}

double GainCurve::frequency_hz(size_t point) const {
  return kLowestHz * std::pow(rate_hz / 2 / kLowestHz, static_cast<double>(point) / (kPoints - 1));
}

double GainCurve::gain_db_at(double hz) const {
  const double share = std::log(std::max(hz, kLowestHz) / kLowestHz) / std::log(rate_hz / 2 / kLowestHz);
  const double position = std::min(share, 1.0) * (kPoints - 1);
  const size_t below = std::min(static_cast<size_t>(position), kPoints - 2);
  return std::lerp(gain_db[below], gain_db[below + 1], static_cast<float>(position - below));
}

double GainCurve::peak_db() const {
  return *std::ranges::max_element(highest_db);
}

void GainCurve::add(const GainCurve& other) {
  for (size_t point = 0; point < kPoints; ++point) {
    gain_db[point] += other.gain_db[point];
    highest_db[point] += other.highest_db[point];
  }
}

void GainCurve::add(double offset_db) {
  for (float& value : gain_db) value += offset_db;
  for (float& value : highest_db) value += offset_db;
}

}  // namespace twiddle
