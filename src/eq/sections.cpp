#include "eq/sections.h"

#include <complex>

#include "dsp/units.h"

namespace twiddle {
namespace {

Section normalised(std::vector<double> b, std::vector<double> a) {
  const double a0 = a[0];
  for (double& value : b) value /= a0;
  for (double& value : a) value /= a0;
  return {std::move(b), std::move(a)};
}

Section first_order_cut(FilterType type, double omega) {
  const double k = std::tan(omega / 2);
  if (type == FilterType::kLowCut) return normalised({1, -1, 0}, {k + 1, k - 1, 0});
  return normalised({k, k, 0}, {k + 1, k - 1, 0});
}

/// A high shelf is a low one mirrored about a quarter of the rate, which negates z.
Section shelf(FilterType type, double amplitude, double cosine, double alpha) {
  const double mirror = type == FilterType::kLowShelf ? 1 : -1;
  const double c = mirror * cosine;
  const double above = amplitude + 1;
  const double below = amplitude - 1;
  const double width = 2 * std::sqrt(amplitude) * alpha;
  return normalised(
      {amplitude * (above - below * c + width), mirror * 2 * amplitude * (below - above * c),
       amplitude * (above - below * c - width)},
      {above + below * c + width, -mirror * 2 * (below + above * c), above + below * c - width});
}

Section cookbook_biquad(const Band& band, double omega, double alpha) {
  const double cosine = std::cos(omega);
  const double amplitude = db_to_amplitude(band.gain_db / 2);
  const std::vector<double> poles{1 + alpha, -2 * cosine, 1 - alpha};
  switch (band.type) {
    case FilterType::kLowShelf:
    case FilterType::kHighShelf: return shelf(band.type, amplitude, cosine, alpha);
    case FilterType::kLowCut: return normalised({(1 + cosine) / 2, -1 - cosine, (1 + cosine) / 2}, poles);
    case FilterType::kHighCut: return normalised({(1 - cosine) / 2, 1 - cosine, (1 - cosine) / 2}, poles);
    case FilterType::kBandPass: return normalised({alpha, 0, -alpha}, poles);
    case FilterType::kNotch: return normalised({1, -2 * cosine, 1}, poles);
    case FilterType::kAllPass: return normalised({1 - alpha, -2 * cosine, 1 + alpha}, poles);
    default:
      return normalised({1 + alpha * amplitude, -2 * cosine, 1 - alpha * amplitude},
                        {1 + alpha / amplitude, -2 * cosine, 1 - alpha / amplitude});
  }
}

double shelf_spread(double gain_db) {
  return db_to_amplitude(gain_db / 2) + db_to_amplitude(-gain_db / 2);
}

}  // namespace

double Section::gain_db_at(double frequency_hz, double rate_hz) const {
  const std::complex<double> z_inverse = std::polar(1.0, -kTwoPi * frequency_hz / rate_hz);
  std::complex<double> top = 0;
  std::complex<double> bottom = 0;
  for (size_t i = b.size(); i-- > 0;) {
    top = top * z_inverse + b[i];
    bottom = bottom * z_inverse + a[i];
  }
  return power_to_db(std::norm(top) / std::norm(bottom));
}

bool is_left_out(const Band& band, double rate_hz) {
  return band.type != FilterType::kCoefficients && band.type != FilterType::kLowShelf &&
         band.frequency_hz >= rate_hz / 2;
}

std::vector<Section> sections_of(const Band& band, double rate_hz) {
  if (!band.enabled || is_left_out(band, rate_hz) || (has_gain(band.type) && band.gain_db == 0)) return {};
  if (band.type == FilterType::kLowShelf && band.frequency_hz >= rate_hz / 2)
    return {{{db_to_amplitude(band.gain_db), 0, 0}, {1, 0, 0}}};
  if (band.type == FilterType::kCoefficients) return {normalised(band.numerator, band.denominator)};
  const double omega = kTwoPi * band.frequency_hz / rate_hz;
  const double sine = std::sin(omega);
  if (is_cut(band.type) && band.cut_order == 1) return {first_order_cut(band.type, omega)};
  if (is_cut(band.type) && band.cut_order > 2) {
    std::vector<Section> cascade;
    for (const double q : butterworth_qs(band.cut_order))
      cascade.push_back(cookbook_biquad(band, omega, sine / (2 * q)));
    return cascade;
  }
  const double alpha = band.width_octaves
                           ? sine * std::sinh(std::numbers::ln2 / 2 * *band.width_octaves * omega / sine)
                           : sine / (2 * band.q);
  return {cookbook_biquad(band, omega, alpha)};
}

std::vector<double> butterworth_qs(int order) {
  std::vector<double> qs(order / 2);
  for (size_t k = 0; k < qs.size(); ++k) qs[k] = 0.5 / std::cos(kPi * (2.0 * k + 1) / (2 * order));
  return qs;
}

double shelf_q(double slope, double gain_db) {
  return 1 / std::sqrt(shelf_spread(gain_db) * (1 / slope - 1) + 2);
}

double shelf_slope(double q, double gain_db) {
  return 1 / (1 + (1 / (q * q) - 2) / shelf_spread(gain_db));
}

bool poles_lie_within(std::span<const double> denominator, double radius) {
  // The Schur-Cohn test, on the polynomial scaled so that `radius` becomes the unit circle.
  std::vector<long double> a(denominator.begin(), denominator.end());
  for (size_t i = 0; i < a.size(); ++i) a[i] /= std::pow(static_cast<long double>(radius), i);
  while (a.size() > 1) {
    const long double reflection = a.back() / a.front();
    if (!(std::abs(reflection) < 1)) return false;
    const std::vector<long double> before = a;
    a.pop_back();
    for (size_t i = 0; i < a.size(); ++i) a[i] -= reflection * before[a.size() - i];
  }
  return true;
}

}  // namespace twiddle
