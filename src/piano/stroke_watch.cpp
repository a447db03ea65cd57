#include "piano/stroke_watch.h"

#include <bit>
#include <numeric>

#include "dsp/units.h"
#include "dsp/window.h"

namespace twiddle {
namespace {

constexpr double kBlowWindowSeconds = 0.04;

/// Each band is wide enough for noise to have a fairly steady power in it.
constexpr double kLowestBandHz = 75;
constexpr double kHighestBandHz = 9000;
constexpr double kLeastBandHz = 100;
constexpr double kBandShare = 0.12;

/// A band is held against its loudest in these hops before, which span a period of A0.
constexpr size_t kNearestEarlierHop = 3;
constexpr size_t kFarthestEarlierHop = 12;

/// A blow lifts the bands by this much in all, counting only what noise and beats do not reach.
constexpr double kChanceRiseDb = 4;
constexpr double kBlowRiseDb = 25;
constexpr double kBandRangeDb = -60;  ///< Under the whole, a band counts for nothing.
constexpr double kLeastBandPower = 1e-12;

constexpr size_t kBlowLagHops = 2;  ///< From a blow until it is noticed.
constexpr double kLeastBlowGapSeconds = 0.12;

/// measure_key() needs no more than these.
constexpr double kTrebleStrokeSeconds = 0.45;
constexpr double kTrebleStrokeFromHz = 1000;
constexpr double kWholeStrokeSeconds = 1.55;

/// A stroke that is cut shorter tells its inharmonicity wrongly.
constexpr double kLeastStrokeSeconds = 0.2;
constexpr double kLeastStrokePeriods = 22;
constexpr double kStrokeEndDb = -40;

/// Up to here a string has partials enough to show its stiffness, which a voice or a hum lacks.
constexpr int kHighestSurelyStiffNote = 83;

}  // namespace

StrokeWatch::StrokeWatch(double rate_hz, size_t hop_frames)
    : rate_hz_(rate_hz),
      hop_frames_(hop_frames),
      window_(make_window(WindowShape::kHann, std::lround(kBlowWindowSeconds * rate_hz))),
      fft_(std::bit_ceil(window_.size())),
      padded_(fft_.size(), 0),
      bins_(fft_.bin_count()),
      age_hops_(std::lround(kWholeStrokeSeconds * rate_hz) / hop_frames) {}

std::vector<double> StrokeWatch::band_powers(std::span<const float> sound) {
  std::ranges::transform(sound.last(window_.size()), window_, padded_.begin(), std::multiplies());
  fft_.forward(padded_, bins_);
  const auto size = static_cast<double>(fft_.size());
  std::vector<double> bands;
  double edge_hz = kLowestBandHz;
  for (size_t bin = 0; bin < bins_.size(); ++bin) {
    const double hz = static_cast<double>(bin) * rate_hz_ / size;
    if (hz >= edge_hz) {
      if (hz > kHighestBandHz) break;
      bands.push_back(0);
      edge_hz += std::max(kLeastBandHz, kBandShare * edge_hz);
    }
    if (!bands.empty()) bands.back() += std::norm(std::complex<double>(bins_[bin]) / size);
  }
  return bands;
}

bool StrokeWatch::rises(const std::vector<double>& bands) const {
  const double least =
      std::max(kLeastBandPower, std::reduce(bands.begin(), bands.end()) * db_to_power(kBandRangeDb));
  double rise_db = 0;
  for (size_t band = 0; band < bands.size(); ++band) {
    double earlier = least;
    for (size_t hop = kNearestEarlierHop; hop <= earlier_bands_.size(); ++hop)
      earlier = std::max(earlier, earlier_bands_[hop - 1][band]);
    rise_db += std::max(0.0, power_to_db(bands[band] / earlier) - kChanceRiseDb);
  }
  return rise_db > kBlowRiseDb;
}

std::optional<KeyMeasurement> StrokeWatch::measured(std::span<const float> stroke, double a4_hz) const {
  const double seconds = static_cast<double>(stroke.size()) / rate_hz_;
  if (seconds < kLeastStrokeSeconds) return std::nullopt;
  try {
    const KeyMeasurement key = measure_key(stroke, rate_hz_, a4_hz);
    if (seconds * key.first_partial_hz < kLeastStrokePeriods) return std::nullopt;
    if (key.note <= kHighestSurelyStiffNote && !key.inharmonicity) return std::nullopt;
    return key;
  } catch (const NotOneKey&) {
    return std::nullopt;
  }
}

StrokeWatch::News StrokeWatch::step(std::span<const float> sound, double a4_hz) {
  const bool was_young = age_seconds() < kTrebleStrokeSeconds;
  ++age_hops_;
  std::vector<double> bands = band_powers(sound);
  const double power = std::reduce(bands.begin(), bands.end());
  News news;
  news.is_struck = age_seconds() >= kLeastBlowGapSeconds && rises(bands);
  earlier_bands_.push_front(std::move(bands));
  if (earlier_bands_.size() > kFarthestEarlierHop) earlier_bands_.pop_back();

  if (awaits_measure_) {
    loudest_power_ = std::max(loudest_power_, power);
    const std::span<const float> stroke = sound.last(std::min(sound.size(), age_hops_ * hop_frames_));
    const bool has_died =
        age_seconds() >= kLeastBlowGapSeconds && power < loudest_power_ * db_to_power(kStrokeEndDb);
    if (news.is_struck || has_died || age_seconds() >= kWholeStrokeSeconds) {
      news.stroke = measured(stroke.first(stroke.size() - kBlowLagHops * hop_frames_), a4_hz);
      awaits_measure_ = false;
    } else if (was_young && age_seconds() >= kTrebleStrokeSeconds) {
      news.stroke = measured(stroke, a4_hz);
      if (news.stroke && news.stroke->first_partial_hz < kTrebleStrokeFromHz) news.stroke.reset();
      awaits_measure_ = !news.stroke;
    }
  }
  if (news.is_struck) {
    age_hops_ = kBlowLagHops;
    awaits_measure_ = true;
    loudest_power_ = power;
  }
  return news;
}

}  // namespace twiddle
