#include "analysis/tones.h"

#include <array>
#include <mutex>

#include "analysis/bands.h"

namespace twiddle {
namespace {

constexpr double kNoToneBelowDb = -200;

/// With more than this many times its own power around it, a peak is a part of noise or music.
constexpr double kMostPowerBesideTone = 10;

/// What lies lower belongs to DC, and has no note.
constexpr double kLowestToneBins = 0.45;

/// How far to each side a wavering tone's peak may reach: a semitone.
constexpr double kWidestPeakShare = 0.06;

/// Bounds the work where very many peaks are alike.
constexpr size_t kMostSpareFits = 64;

/// A window's transform, as the amplitude at some distance from a tone.
class WindowLobe {
public:
  static const WindowLobe& of(WindowShape shape) {
    static std::array<std::once_flag, kWindowShapes.size()> made;
    static std::array<WindowLobe, kWindowShapes.size()> lobes;
    const auto index = static_cast<size_t>(shape);
    std::call_once(made[index], [&] { lobes[index].tabulate(shape); });
    return lobes[index];
  }

  double at(double bins) const {
    const double position = std::abs(bins) * kStepsPerBin;
    const auto step = static_cast<size_t>(position);
    return step + 1 < table_.size() ? std::abs(std::lerp(table_[step], table_[step + 1], position - step))
                                    : 0;
  }

private:
  static constexpr double kStepsPerBin = 256;
  static constexpr size_t kPoints = 512;

  void tabulate(WindowShape shape) {
    table_.resize(static_cast<size_t>(12 * kStepsPerBin));
    for (size_t n = 0; n < kPoints / 2; ++n) {
      const double from_centre = (n + 0.5) / kPoints;
      std::complex<double> phasor = window_at(shape, 0.5 + from_centre);
      const std::complex<double> turn = std::polar(1.0, kTwoPi * from_centre / kStepsPerBin);
      for (double& value : table_) {
        value += phasor.real();
        phasor *= turn;
      }
    }
    const double centre = table_[0];
    for (double& value : table_) value /= centre;
  }

  std::vector<double> table_;
};

/// How many bins of the spectrum make one of its window.
double stretch_of(const Spectrum& spectrum) {
  return static_cast<double>(spectrum.fft_size) / spectrum.window_length;
}

Tone fit_tone(const Spectrum& spectrum, size_t top) {
  const WindowLobe& lobe = WindowLobe::of(spectrum.window);
  const double stretch = stretch_of(spectrum);
  const auto reach = static_cast<size_t>(stretch * std::max(main_lobe_bins(spectrum.window) - 1.5, 1.0));
  const size_t stride = std::max<size_t>(reach / 8, 1);
  struct Fit {
    double amplitude;
    double likeness;
  };
  const auto fit_at = [&](double position) {
    double product = 0;
    double norm = 1e-30;
    for (size_t k = top - std::min(reach, top - 1); k <= top + reach && k + 1 < spectrum.power.size();
         k += stride) {
      const double shape = lobe.at((k - position) / stretch);
      product += shape * std::sqrt(static_cast<double>(spectrum.power[k]));
      norm += shape * shape;
    }
    const double amplitude = product / norm;
    return Fit{amplitude, product * amplitude};
  };
  const auto likeness = [&](double position) { return fit_at(position).likeness; };
  // A flat top's highest bin need not be the nearest one.
  const double freedom = spectrum.window == WindowShape::kFlatTop ? stretch : 0.55;
  const auto best_between = [&](double low, double high) {
    for (int round = 0; round < 40; ++round) {
      const double step = 0.45 * (high - low);
      if (likeness(low + step) < likeness(high - step)) {
        low += step;
      } else {
        high -= step;
      }
    }
    return low;
  };
  // Each side apart, since a rectangular window fits almost as well on the wrong one.
  const double below = best_between(std::max(top - freedom, kLowestToneBins), top);
  const double above = best_between(top, std::min(top + freedom, spectrum.fft_size / 2.0));
  const double position = likeness(below) > likeness(above) ? below : above;
  return {position * spectrum.bin_hz(), amplitude_to_db(fit_at(position).amplitude)};
}

/// Vibrato, or several players, widen a peak far beyond the window's lobe, so a second look is taken further
/// out.
bool stands_out(const Spectrum& spectrum, size_t top, double prominence) {
  const std::vector<float>& power = spectrum.power;
  const auto foot = static_cast<size_t>((main_lobe_bins(spectrum.window) + 1) * stretch_of(spectrum));
  const auto stands_over = [&](size_t bins) {
    return std::min(power[top - std::min(top, bins)], power[std::min(top + bins, power.size() - 1)]) *
               prominence <=
           power[top];
  };
  if (stands_over(foot)) return true;
  const size_t wide_foot = std::max(2 * foot, static_cast<size_t>(top * kWidestPeakShare));
  const auto at = [&](size_t k) { return power.begin() + static_cast<ptrdiff_t>(std::min(k, power.size())); };
  return stands_over(wide_foot) && std::all_of(at(top - std::min(top, wide_foot)), at(top + wide_foot),
                                               [&](float other) { return other <= power[top]; });
}

double tilt_db_at(const ToneSearch& search, double hz) {
  return search.tilt_db_per_octave == 0 ? 0 : search.tilt_db_per_octave * std::log2(hz);
}

struct PeakBin {
  double rank_db;  ///< Corrected and tilted.
  size_t bin;
};

/// Strongest first.
std::vector<PeakBin> peak_bins(const Spectrum& spectrum, const ToneSearch& search) {
  const std::vector<float>& power = spectrum.power;
  const double prominence = db_to_power(search.least_prominence_db);
  const double least_power = db_to_power(kNoToneBelowDb);
  const double end = std::min<double>(search.high_hz / spectrum.bin_hz() + 0.5, power.size() - 1);
  std::vector<PeakBin> peaks;
  for (auto k = std::max<size_t>(std::lround(search.low_hz / spectrum.bin_hz()), 1); k < end; ++k) {
    if (power[k] <= power[k - 1] || power[k] < power[k + 1] || power[k] < least_power) continue;
    const double hz = k * spectrum.bin_hz();
    peaks.push_back({power_to_db(power[k]) + search.correction.gain_db_at(hz) + tilt_db_at(search, hz), k});
  }
  if (peaks.empty()) return peaks;
  const PeakBin strongest = std::ranges::max(peaks, {}, &PeakBin::rank_db);
  std::erase_if(peaks, [&](const PeakBin& peak) { return !stands_out(spectrum, peak.bin, prominence); });
  if (!peaks.empty() && !stands_out(spectrum, strongest.bin, prominence)) peaks.push_back(strongest);
  std::ranges::stable_sort(peaks, std::greater{}, &PeakBin::rank_db);
  return peaks;
}

}  // namespace

std::vector<Tone> strongest_tones(const Spectrum& spectrum, const ToneSearch& search) {
  if (search.count == 0) return {};
  const WindowLobe& lobe = WindowLobe::of(spectrum.window);
  const double window_bin_hz = spectrum.bin_hz() * stretch_of(spectrum);
  const double most_loss_db = -amplitude_to_db(lobe.at(0.5 / stretch_of(spectrum)));
  const auto rank_db = [&](const Tone& tone) {
    return tone.level_db + search.correction.gain_db_at(tone.frequency_hz) +
           tilt_db_at(search, tone.frequency_hz);
  };
  std::vector<Tone> tones;
  for (const PeakBin& peak : peak_bins(spectrum, search)) {
    // A tone between two bins is stronger than either, so fitting can change the order.
    if (tones.size() >= search.count && peak.rank_db + most_loss_db < rank_db(tones[search.count - 1])) break;
    if (tones.size() >= search.count + kMostSpareFits) break;
    const bool is_skirt = std::ranges::any_of(tones, [&](const Tone& tone) {
      return power_to_db(spectrum.power[peak.bin]) <
             tone.level_db +
                 amplitude_to_db(
                     lobe.at((peak.bin * spectrum.bin_hz() - tone.frequency_hz) / window_bin_hz)) +
                 3;
    });
    if (is_skirt) continue;
    const Tone tone = fit_tone(spectrum, peak.bin);
    tones.insert(std::ranges::upper_bound(tones, rank_db(tone), std::greater{}, rank_db), tone);
  }
  tones.resize(std::min(tones.size(), search.count));
  for (Tone& tone : tones) tone.level_db += search.correction.gain_db_at(tone.frequency_hz);
  return tones;
}

std::optional<Distortion> measure_distortion(const Spectrum& spectrum) {
  const double reach_hz = (main_lobe_bins(spectrum.window) + 1) * spectrum.bin_hz() * stretch_of(spectrum);
  const double top_hz = std::min(kHighestAudibleHz, spectrum.rate_hz / 2);
  const std::vector<Tone> tones = strongest_tones(spectrum, {.low_hz = kLowestAudibleHz});
  if (tones.empty() || tones[0].frequency_hz < 2 * reach_hz) return std::nullopt;
  const double hz = tones[0].frequency_hz;
  const double tone_power = power_between(spectrum, hz - reach_hz, hz + reach_hz);
  double harmonic_power = 0;
  const double lowest_hz = std::max(kLowestAudibleHz, reach_hz);  // Clear of DC's own peak.
  double rest_power = power_between(spectrum, lowest_hz, std::min(hz - reach_hz, top_hz)) +
                      power_between(spectrum, hz + reach_hz, top_hz);
  for (int n = 2; n <= 10 && n * hz < spectrum.rate_hz / 2; ++n) {
    harmonic_power += power_between(spectrum, n * hz - reach_hz, n * hz + reach_hz);
    rest_power += power_between(spectrum, std::max(n * hz - reach_hz, top_hz), n * hz + reach_hz);
  }
  if (rest_power > kMostPowerBesideTone * tone_power) return std::nullopt;
  Distortion distortion{.tone = tones[0], .harmonics_and_noise = std::sqrt(rest_power / tone_power)};
  if (2 * hz < spectrum.rate_hz / 2) distortion.harmonics = std::sqrt(harmonic_power / tone_power);
  return distortion;
}

}  // namespace twiddle
