#include "repair/hum.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dsp/median.h"

namespace twiddle {
namespace {

constexpr double kHumRateHz = 16384;
constexpr double kHighestHumHz = 7000;
constexpr size_t kHumPadding = 2;
constexpr double kNeighbourhoodHz = 24;

/// The mains strays by 0.2 Hz, and a recorder's clock a little. A fifth of B3, 49.4 Hz, stays outside.
constexpr double kMostMainsErrorHz = 0.4;
constexpr double kMainsSearchStepHz = 0.002;

/// The level of noise in one bin of one frame scatters by this much.
constexpr double kNoiseScatterDb = 5.6;
constexpr double kLeastSteadyDb = 2.5;
constexpr double kSurelySteadyDb = 12;
constexpr int kWidestHarmonicGap = 4;  ///< A steady tone with no harmonic this near below it is music.

constexpr int kSideLobesMinded = 8;
constexpr double kSideLobeDb = 20;

constexpr double kMostHumCutDb = 36;
constexpr double kMainsWanderHz = 0.025;  ///< From minute to minute.
constexpr double kNarrowestNotchHz = 3;   ///< A narrower one would take half a second to bite.
constexpr double kWidestNotchHz = 12;

/// Two seconds tell a harmonic from its surroundings, and still fit into some pauses.
size_t hum_frame_length(double seconds) {
  return static_cast<size_t>(kHumRateHz) * (seconds >= 6 ? 2 : 1);
}

Band notch_of_width(double hz, double width_hz) {
  return {.type = FilterType::kNotch,
          .frequency_hz = std::round(100 * hz) / 100,
          .q = std::round(10 * hz / width_hz) / 10};
}

}  // namespace

HumFinder::HumFinder(StreamFormat format, double seconds)
    : resampler_(format, kHumRateHz),
      pauses_({kHumRateHz, format.channels}),
      frames_({format.channels, hum_frame_length(seconds), hum_frame_length(seconds) / 2}),
      frame_power_(WindowShape::kHann, frames_.shape().length, kHumPadding * frames_.shape().length),
      bin_hz_(kHumRateHz / static_cast<double>(kHumPadding * frames_.shape().length)),
      highest_hz_(std::min(kHighestHumHz, 0.45 * format.rate_hz)),
      ratio_sums_(static_cast<size_t>((highest_hz_ + kNeighbourhoodHz) / bin_hz_)),
      ratio_db_sums_(ratio_sums_.size()) {}

void HumFinder::push(std::span<const float> frames) {
  take(resampler_.process(frames));
}

void HumFinder::take(std::span<const float> resampled) {
  frames_.push(pauses_.process(resampled), [this] { take_frame(); });
}

void HumFinder::take_frame() {
  std::vector<float> power(kHumPadding * frames_.shape().length / 2 + 1);
  for (size_t c = 0; c < frames_.shape().channels; ++c) frame_power_.add(frames_.channel(c), 1, power);
  constexpr float kDeepestShare = 1e-9F;  // Below that lies only the rounding of a made tone.
  const float least_power = kDeepestShare * std::ranges::max(power);
  if (least_power < 1e-25F) return;
  ++frame_count_;
  const auto reach = static_cast<size_t>(kNeighbourhoodHz / bin_hz_ / 2);
  for (size_t first = 0; first < ratio_sums_.size(); first += reach / 2) {
    const size_t middle = first + reach / 4;
    const float usual =
        std::max(upper_median_of<float>({&power[middle - std::min(middle, reach)], &power[middle + reach]}),
                 least_power);
    for (size_t k = first; k < std::min(first + reach / 2, ratio_sums_.size()); ++k) {
      const float ratio = (power[k] + least_power) / usual;
      ratio_sums_[k] += ratio;
      ratio_db_sums_[k] += 10 * std::log10(ratio);
    }
  }
}

double HumFinder::steady_db_at(double hz) const {
  const auto below = static_cast<size_t>(hz / bin_hz_);
  return std::lerp(ratio_db_sums_[below], ratio_db_sums_[below + 1], hz / bin_hz_ - below) / frame_count_;
}

std::vector<int> HumFinder::harmonics_of(double mains_hz) const {
  const double least_db =
      std::clamp(3.5 * kNoiseScatterDb / std::sqrt(frame_count_), kLeastSteadyDb, kSurelySteadyDb);
  const double lobe_hz = kHumPadding * bin_hz_;
  std::vector<int> numbers;
  for (int number = 1; number * mains_hz < highest_hz_; ++number) {
    if (number > (numbers.empty() ? 0 : numbers.back()) + kWidestHarmonicGap) break;
    const double hz = number * mains_hz;
    const double steady_db = steady_db_at(hz);
    if (steady_db <= least_db) continue;
    // On the skirt of another tone, one side lies higher, and near it lie the window's side lobes.
    bool is_own_peak = true;
    for (int lobes = 1; lobes <= kSideLobesMinded; ++lobes) {
      const double beside_db =
          std::max(steady_db_at(hz - lobes * lobe_hz), steady_db_at(hz + lobes * lobe_hz));
      is_own_peak = is_own_peak && steady_db > beside_db - (lobes == 1 ? 0 : kSideLobeDb);
    }
    if (is_own_peak) numbers.push_back(number);
  }
  if (numbers.empty() || std::accumulate(numbers.begin(), numbers.end(), 0, std::gcd<int, int>) > 2)
    return {};
  const bool stands_alone = numbers[0] <= 2 && steady_db_at(numbers[0] * mains_hz) > kSurelySteadyDb;
  return numbers.size() > 1 || stands_alone ? numbers : std::vector<int>{};
}

double HumFinder::likeliest_mains_hz() const {
  double best_hz = 0;
  double best_score = 0;
  const auto steps = static_cast<int>(kMostMainsErrorHz / kMainsSearchStepHz);
  for (const double nominal_hz : {50, 60}) {
    for (int step = -steps; step <= steps; ++step) {
      const double hz = nominal_hz + step * kMainsSearchStepHz;
      double score = 0;
      for (const int number : harmonics_of(hz)) score += steady_db_at(number * hz);
      if (score <= best_score) continue;
      best_score = score;
      best_hz = hz;
    }
  }
  return best_hz;
}

std::optional<Hum> HumFinder::finish() {
  take(resampler_.finish());
  take(std::vector<float>(PauseEmphasis::kFrameLength * frames_.shape().channels));
  const double rough_hz = frame_count_ > 0 ? likeliest_mains_hz() : 0;
  if (rough_hz == 0) return std::nullopt;

  // The centre of each line tells the mains.
  struct Line {
    int number;
    double ratio;
  };
  std::vector<Line> lines;
  double weights = 0;
  double centres = 0;
  for (const int number : harmonics_of(rough_hz)) {
    const auto middle = static_cast<size_t>(std::lround(number * rough_hz / bin_hz_));
    double sum = 0;
    double first_moment = 0;
    for (size_t k = middle - 3 * kHumPadding; k <= middle + 3 * kHumPadding; ++k) {
      const double excess = std::max(quiet_ratio(k) - 2, 0.0);
      sum += excess;
      first_moment += excess * (k * bin_hz_);
    }
    lines.push_back({number, quiet_ratio(middle)});
    if (sum == 0) continue;
    const double centre_hz = first_moment / sum;
    if (std::abs(centre_hz - number * rough_hz) > bin_hz_) continue;  // A note lies beside it.
    const double weight = number * number * std::min(db_to_power(steady_db_at(number * rough_hz)), 1e4);
    weights += weight;
    centres += weight * centre_hz / number;
  }
  Hum hum{.mains_hz = weights > 0 ? centres / weights : rough_hz};
  for (const Line& line : lines) {
    // A notch lets 2·offset/width of a tone through.
    const double cut = std::min(std::sqrt(line.ratio), db_to_amplitude(kMostHumCutDb));
    const double width_hz =
        std::clamp(2 * line.number * kMainsWanderHz * cut, kNarrowestNotchHz, kWidestNotchHz);
    hum.bands.push_back(notch_of_width(line.number * hum.mains_hz, width_hz));
  }
  return hum;
}

Band notch_against(double tone_hz) {
  constexpr double kToneNotchQ = 40;
  return notch_of_width(tone_hz, std::max(tone_hz / kToneNotchQ, kNarrowestNotchHz));
}

}  // namespace twiddle
