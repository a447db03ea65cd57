#include "measure/take_judge.h"

#include <fmt/core.h>

#include "dsp/units.h"

namespace twiddle {
namespace {

constexpr double kJudgedOctaves = 1.0 / 6;

constexpr size_t kLeastClippedSamples = 4;

/// Clipping by 1 dB gives 3.7%, and takes 0.4 dB off the level.
constexpr double kClippedOddHarmonics = 0.03;
constexpr double kLoudBandsDb = 10;  ///< Under the loudest. Further down, a speaker strains by nature.

constexpr double kShortestHoleSeconds = 0.0002;

/// Five centimetres of sound's way, which a steady hand keeps within.
constexpr double kMostMarkSlipSeconds = 0.00015;

// The marks are 12 dB softer than the sweep.
constexpr double kMostMarkGainDb = 0.7;
constexpr double kMostMarkBandGainDb = 1;
constexpr double kLeastMarkGainDb = -1.5;

constexpr double kTrustedOverNoiseDb = 20;  ///< Noise can then move a row by 0.8 dB at worst.
constexpr double kPlayedBandsDb = 15;       ///< Under the usual level, the speaker no longer really plays.
constexpr double kLowestJudgedHz = 45;      ///< Most rooms rumble below, and few speakers play there.
constexpr double kMostNoisyOctaves = 1;

struct JudgedBand {
  double hz = 0;
  BandReading reading;
};

std::vector<JudgedBand> judged_bands(const SweptResponse& response) {
  std::vector<JudgedBand> bands;
  bands.reserve(60);
  for (int step = 0; step < 60; ++step) {
    const double hz = kLowestAudibleHz * std::exp2((step + 0.5) * kJudgedOctaves);
    if (response.covered().holds({hz, hz})) bands.push_back({hz, response.read(hz, kJudgedOctaves)});
  }
  return bands;
}

/// The level that the loudest two octaves reach, which one resonance does not move.
double usual_power(std::span<const JudgedBand> bands) {
  std::vector<double> levels;
  levels.reserve(bands.size());
  for (const JudgedBand& band : bands) {
    if (band.reading.stands_out_by(6)) levels.push_back(band.reading.level());
  }
  std::ranges::sort(levels, std::greater());
  return levels.empty() ? 0 : levels[std::min<size_t>(levels.size() / 2, 12)];
}

std::string spoken_hz(double hz) {
  const double step = std::pow(10, std::floor(std::log10(hz)) - 1);
  const double rounded = std::round(hz / step) * step;
  return rounded < 1000 ? fmt::format("{:g} Hz", rounded) : fmt::format("{:g} kHz", rounded / 1000);
}

bool reaches_full_scale(std::span<const float> sweep, float full_scale) {
  // A float file can go beyond it unharmed.
  if (sweep.empty() || std::abs(sweep[index_of_largest(sweep)]) > 1.001F * full_scale) return false;
  const auto is_full = [&](float sample) { return std::abs(sample) >= 0.9999F * full_scale; };
  return static_cast<size_t>(std::ranges::count_if(sweep, is_full)) >= kLeastClippedSamples;
}

std::optional<double> overdriven_hz(const TakeEvidence& evidence, std::span<const JudgedBand> bands) {
  double loudest = 0;
  for (const JudgedBand& band : bands) loudest = std::max(loudest, band.reading.level());
  std::optional<double> worst_hz;
  double worst = kClippedOddHarmonics * kClippedOddHarmonics;
  for (const JudgedBand& band : bands) {
    if (band.reading.level() < loudest / db_to_power(kLoudBandsDb)) continue;
    double share = 0;
    for (const int order : {3, 5}) {
      const double power = evidence.harmonics.power(order, band.hz, kJudgedOctaves);
      if (power <= 0) continue;
      // The room may favour the harmonic over its fundamental.
      share += power / std::max(band.reading.level(),
                                evidence.response.read(order * band.hz, kJudgedOctaves).level());
    }
    if (share > worst) {
      worst = share;
      worst_hz = band.hz;
    }
  }
  return worst_hz;
}

/// Digital silence that sound breaks off for, or sets in after, with a step.
bool has_hole(std::span<const float> sweep, double rate_hz) {
  constexpr size_t kEdge = 8;
  if (sweep.empty()) return false;
  float finest = 1;
  for (const float sample : sweep) finest = sample == 0 ? finest : std::min(finest, std::abs(sample));
  const float least_step = std::max(4 * finest, 0.005F * std::abs(sweep[index_of_largest(sweep)]));
  const auto is_loud = [&](size_t first) {
    return std::ranges::any_of(sweep.subspan(first, kEdge),
                               [&](float x) { return std::abs(x) > least_step; });
  };
  const auto shortest = std::max<size_t>(4, static_cast<size_t>(kShortestHoleSeconds * rate_hz));
  size_t run = 0;
  for (size_t n = kEdge; n + kEdge < sweep.size(); ++n) {
    if (sweep[n] != 0 && run >= shortest && (is_loud(n) || is_loud(n - run - kEdge))) return true;
    run = sweep[n] == 0 ? run + 1 : 0;
  }
  return false;
}

/// A break in the sweep spreads its frequency both ways in time, and so sends sound just ahead of the direct
/// one, in one band only. An abrupt break sends what 2.5 Hz of the response hold.
bool has_forerunner(const SweptResponse& response, std::span<const JudgedBand> bands, double usual) {
  constexpr double kLowestHz = 250;  // Below, equalizers of linear phase and early subwoofers do the same.
  constexpr double kLeastWorthHz = 0.2;
  constexpr double kOverOthers = 10;
  constexpr double kOverFar = 4;
  constexpr double kMostOverFar = 3000;
  constexpr size_t kNeighbours = 6;
  const PieceSpectrum near(response.sound(),
                           Gate{-0.05, -0.035, -0.014, -0.008}.moved(response.onset_seconds()));
  const PieceSpectrum far(response.sound(), Gate{-0.2, -0.17, -0.11, -0.08}.moved(response.onset_seconds()));
  std::vector<double> worths_hz(bands.size());
  for (size_t i = 0; i < bands.size(); ++i) {
    const HzSpan range = HzSpan::around(bands[i].hz, kJudgedOctaves);
    worths_hz[i] = near.power(range) * (range.high - range.low) / std::max(bands[i].reading.heard, 1e-30);
  }
  for (size_t i = 0; i < bands.size(); ++i) {
    if (bands[i].hz < kLowestHz || worths_hz[i] < kLeastWorthHz) continue;
    if (bands[i].reading.level() < usual / db_to_power(kPlayedBandsDb)) continue;
    const HzSpan range = HzSpan::around(bands[i].hz, kJudgedOctaves);
    // Further ahead, a knock is as strong, and the ringing of a filter is gone.
    const double over_far = near.density(range) / far.density({range.low, 1.25 * range.high});
    if (over_far < kOverFar || over_far > kMostOverFar) continue;
    const double noise = response.noise().density(range);
    const double around = median_among({&worths_hz[i - std::min(i, kNeighbours)],
                                        worths_hz.data() + std::min(i + kNeighbours + 1, bands.size())});
    if (near.density(range) > kOverOthers * noise && worths_hz[i] > kOverOthers * around) return true;
  }
  return false;
}

std::optional<std::string> doubt_of_gain(const TakeEvidence& evidence) {
  const MarkReading& first = evidence.first_mark;
  const MarkReading& second = evidence.second_mark;
  const auto is_lifted = [](const MarkReading& mark) {
    return mark.is_heard && mark.least_gain_db > kMostMarkGainDb;
  };
  const auto is_lowered = [](const MarkReading& mark) {
    return mark.is_heard && mark.is_due && mark.most_gain_db < kLeastMarkGainDb;
  };
  // A limiter may act on one resonance alone. Noise does not lift the same band of both marks.
  bool has_lifted_band = false;
  for (size_t i = 0; i < std::min(first.least_band_gains_db.size(), second.least_band_gains_db.size()); ++i)
    has_lifted_band |=
        std::min(first.least_band_gains_db[i], second.least_band_gains_db[i]) > kMostMarkBandGainDb;
  if (is_lifted(first) || is_lifted(second) || has_lifted_band) {
    return "the microphone or the speaker compresses the sound, which flattens the curve. Switch off "
           "automatic "
           "gain and voice enhancement, or turn the volume down, and measure again.";
  }
  if (is_lowered(first) || is_lowered(second)) {
    return "the gain changed during the sweep, as it does with a noise gate or automatic gain. Switch off "
           "noise "
           "reduction and voice enhancement, leave the volume alone, and measure again.";
  }
  return std::nullopt;
}

std::optional<std::string> doubt_of_marks(const TakeEvidence& evidence) {
  const bool lacks_first = evidence.first_mark.is_due && !evidence.first_mark.is_heard;
  const bool lacks_second = evidence.second_mark.is_due && !evidence.second_mark.is_heard;
  if (lacks_first && lacks_second) {
    return "the soft chirps before and after the sweep are missing, so a noise gate may have cut the sound. "
           "Switch off noise reduction and voice enhancement, and measure again.";
  }
  if (lacks_first) {
    return "the start of the test signal is missing, so the bass may read low. A wireless speaker may have "
           "been "
           "asleep: measure again at once.";
  }
  if (lacks_second)
    return "the sweep was cut off before its end, or had a long dropout. Let it play to the end, and measure "
           "again.";
  return std::nullopt;
}

std::optional<std::string> doubt_of_extent(const TakeEvidence& evidence) {
  const TimedSound& recording = evidence.recording;
  if (recording.seconds_at(0) > kFirstMarkSeconds + kMarkSeconds / 2)
    return "the start of the sweep is cut off. Start recording before you play it.";
  if (recording.seconds_at(recording.samples.size()) < kSecondMarkSeconds + kMarkSeconds / 2)
    return "the end of the sweep is cut off. Go on recording for two seconds after the last chirp.";
  return std::nullopt;
}

bool is_played(const JudgedBand& band, double usual) {
  return band.reading.heard >= usual / db_to_power(kPlayedBandsDb);
}

/// After a long pause, the rest of the sweep passes for an echo with no sound before it.
bool has_late_part(const SweptResponse& response, std::span<const JudgedBand> bands, double usual) {
  constexpr double kLeastEarlyShare = 0.03;
  const PieceSpectrum early(response.sound(), Gate{-0.1, -0.05, 0.25, 0.3}.moved(response.onset_seconds()));
  const auto is_late = [&](const JudgedBand& band) {
    return is_played(band, usual) &&
           early.power(HzSpan::around(band.hz, kJudgedOctaves)) < kLeastEarlyShare * band.reading.level();
  };
  return std::ranges::count_if(bands, is_late) * kJudgedOctaves > 0.5;
}

std::optional<std::string> doubt_of_knock(std::span<const JudgedBand> bands, double usual) {
  const auto knocked = std::ranges::find_if(bands, [&](const JudgedBand& band) {
    return is_played(band, usual) && band.reading.passing_noise > 3 * band.reading.steady_noise &&
           !band.reading.stands_out_by(kTrustedOverNoiseDb);
  });
  if (knocked == bands.end()) return std::nullopt;
  return fmt::format(
      "a noise or a dropout disturbed the sweep near {}. Keep the room quiet, and measure again.",
      spoken_hz(knocked->hz));
}

std::optional<std::string> doubt_of_noise(std::span<const JudgedBand> bands, double usual) {
  double noisy_octaves = 0;
  HzSpan noisy{kHighestAudibleHz, 0};
  for (const JudgedBand& band : bands) {
    if (band.hz < kLowestJudgedHz || !is_played(band, usual) ||
        band.reading.heard > db_to_power(kTrustedOverNoiseDb) * band.reading.steady_noise)
      continue;
    noisy_octaves += kJudgedOctaves;
    noisy = {std::min(noisy.low, band.hz), band.hz};
  }
  if (noisy_octaves <= kMostNoisyOctaves) return std::nullopt;
  return fmt::format(
      "the sweep is too quiet for the noise between {} and {}. Turn the speaker up or make the room "
      "quieter, and measure again.",
      spoken_hz(noisy.low), spoken_hz(noisy.high));
}

/// The first that applies, since each can bring on the signs of those after it.
std::optional<std::string> main_fault(const TakeEvidence& evidence, std::span<const JudgedBand> bands,
                                      double usual, const TakeOptions& options) {
  constexpr const char* kDropout =
      "there was a dropout during the sweep. Close busy programs, and measure again.";
  constexpr const char* kTurnDown = "Turn the speaker or the microphone's gain down, and measure again.";
  const std::span<const float> sweep =
      evidence.recording.between(sweep_seconds_at(kLowestAudibleHz), sweep_seconds_at(kHighestAudibleHz));
  if (reaches_full_scale(sweep, options.full_scale))
    return fmt::format("the recording is clipped. {}", kTurnDown);
  if (const std::optional<double> hz = overdriven_hz(evidence, bands))
    return fmt::format("the sound is clipped or badly distorted near {}. {}", spoken_hz(*hz), kTurnDown);
  if (auto doubt = doubt_of_extent(evidence)) return doubt;
  if (evidence.has_leap || has_late_part(evidence.response, bands, usual)) return kDropout;
  if (auto doubt = doubt_of_gain(evidence)) return doubt;
  if (evidence.has_slipped()) {
    return "there was a dropout during the sweep, or the microphone moved. Close busy programs, keep the "
           "microphone still, and measure again.";
  }
  if (auto doubt = doubt_of_marks(evidence)) return doubt;
  const bool has_both_marks = evidence.first_mark.is_heard && evidence.second_mark.is_heard;
  if (has_hole(sweep, evidence.recording.rate_hz) || (options.known_dropouts > 0 && !has_both_marks))
    return kDropout;
  if (has_forerunner(evidence.response, bands, usual)) {
    return "there was a dropout during the sweep. Use a cable if the speaker is wireless, record in the best "
           "quality, and measure again.";
  }
  return doubt_of_knock(bands, usual);
}

}  // namespace

bool TakeEvidence::has_slipped() const {
  const auto is_off = [](const MarkReading& mark) {
    return mark.is_heard && std::abs(mark.late_seconds) > kMostMarkSlipSeconds;
  };
  // With one mark, a slip cannot be told from drift.
  return has_leap ||
         (first_mark.is_heard && second_mark.is_heard && (is_off(first_mark) || is_off(second_mark)));
}

bool only_resembles_sweep(const TakeEvidence& evidence) {
  if (evidence.first_mark.is_heard || evidence.second_mark.is_heard) return false;
  const std::vector<JudgedBand> bands = judged_bands(evidence.response);
  return has_late_part(evidence.response, bands, usual_power(bands));
}

std::vector<std::string> doubts_about(const TakeEvidence& evidence, const TakeOptions& options) {
  const std::vector<JudgedBand> bands = judged_bands(evidence.response);
  const double usual = usual_power(bands);
  std::vector<std::string> doubts;
  for (const auto& doubt : {main_fault(evidence, bands, usual, options), doubt_of_noise(bands, usual)}) {
    if (doubt) doubts.push_back(*doubt);
  }
  return doubts;
}

}  // namespace twiddle
