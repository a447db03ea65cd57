#include "measure/take_judge.h"

#include <fmt/core.h>

#include "dsp/units.h"
#include "measure/fault_signs.h"

namespace twiddle {
namespace {

/// Five centimetres of sound's way, which a steady hand keeps within.
constexpr double kMostMarkSlipSeconds = 0.00015;

// The marks are 12 dB softer than the sweep.
constexpr double kMostMarkGainDb = 0.7;
constexpr double kMostMarkBandGainDb = 1;
constexpr double kLeastMarkGainDb = -1.5;

constexpr double kTrustedOverNoiseDb = 20;  ///< Noise can then move a row by 0.8 dB at worst.
constexpr double kLowestJudgedHz = 45;      ///< Most rooms rumble below, and few speakers play there.
constexpr double kMostNoisyOctaves = 1;

std::string spoken_hz(double hz) {
  const double step = std::pow(10, std::floor(std::log10(hz)) - 1);
  const double rounded = std::round(hz / step) * step;
  return rounded < 1000 ? fmt::format("{:g} Hz", rounded) : fmt::format("{:g} kHz", rounded / 1000);
}

TakeDoubt dropout_doubt(std::string text) {
  return {.text = std::move(text), .may_be_dropout = true};
}

std::optional<TakeDoubt> doubt_of_gain(const TakeEvidence& evidence) {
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
    return TakeDoubt{
        "the microphone or the speaker compresses the sound, which flattens the curve. Switch off automatic "
        "gain and voice enhancement, or turn the volume down, and measure again."};
  }
  if (is_lowered(first) || is_lowered(second)) {
    return TakeDoubt{
        "the gain changed during the sweep, as it does with a noise gate or automatic gain. Switch off noise "
        "reduction and voice enhancement, leave the volume alone, and measure again."};
  }
  return std::nullopt;
}

std::optional<TakeDoubt> doubt_of_marks(const TakeEvidence& evidence) {
  const bool lacks_first = evidence.first_mark.is_due && !evidence.first_mark.is_heard;
  const bool lacks_second = evidence.second_mark.is_due && !evidence.second_mark.is_heard;
  if (lacks_first && lacks_second) {
    return TakeDoubt{
        "the soft chirps before and after the sweep are missing, so a noise gate may have cut the sound. "
        "Switch off noise reduction and voice enhancement, and measure again."};
  }
  if (lacks_first) {
    return TakeDoubt{
        "the start of the test signal is missing, so the bass may read low. A wireless speaker may have been "
        "asleep: measure again at once."};
  }
  if (lacks_second)
    return dropout_doubt(
        "the sweep was cut off before its end, or had a long dropout. Let it play to the end, and measure "
        "again.");
  return std::nullopt;
}

std::optional<TakeDoubt> doubt_of_extent(const TakeEvidence& evidence) {
  const TimedSound& recording = evidence.recording;
  if (recording.seconds_at(0) > kFirstMarkSeconds + kMarkSeconds / 2)
    return TakeDoubt{"the start of the sweep is cut off. Start recording before you play it."};
  if (recording.seconds_at(recording.samples.size()) < kSecondMarkSeconds + kMarkSeconds / 2)
    return TakeDoubt{
        "the end of the sweep is cut off. Go on recording for two seconds after the last chirp."};
  return std::nullopt;
}

std::optional<TakeDoubt> doubt_of_knock(std::span<const JudgedBand> bands, double usual) {
  const auto knocked = std::ranges::find_if(bands, [&](const JudgedBand& band) {
    return is_played(band, usual) && band.reading.passing_noise > 3 * band.reading.steady_noise &&
           !band.reading.stands_out_by(kTrustedOverNoiseDb);
  });
  if (knocked == bands.end()) return std::nullopt;
  return dropout_doubt(
      fmt::format("a noise or a dropout disturbed the sweep near {}. Keep the room quiet, and measure again.",
                  spoken_hz(knocked->hz)));
}

std::optional<TakeDoubt> doubt_of_noise(std::span<const JudgedBand> bands, double usual) {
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
  return TakeDoubt{
      fmt::format("the sweep is too quiet for the noise between {} and {}. Turn the speaker up or make the "
                  "room quieter, and measure again.",
                  spoken_hz(noisy.low), spoken_hz(noisy.high))};
}

/// The first that applies, since each can bring on the signs of those after it.
std::optional<TakeDoubt> main_fault(const TakeEvidence& evidence, std::span<const JudgedBand> bands,
                                    double usual, const TakeOptions& options) {
  constexpr const char* kDropout =
      "there was a dropout during the sweep. Close busy programs, and measure again.";
  constexpr const char* kTurnDown = "Turn the speaker or the microphone's gain down, and measure again.";
  const std::span<const float> sweep =
      evidence.recording.between(sweep_seconds_at(kLowestAudibleHz), sweep_seconds_at(kHighestAudibleHz));
  if (reaches_full_scale(sweep, options.full_scale))
    return TakeDoubt{fmt::format("the recording is clipped. {}", kTurnDown)};
  if (const std::optional<double> hz = overdriven_hz(evidence.response, evidence.harmonics, bands))
    return TakeDoubt{
        fmt::format("the sound is clipped or badly distorted near {}. {}", spoken_hz(*hz), kTurnDown)};
  if (auto doubt = doubt_of_extent(evidence)) return doubt;
  if (evidence.has_leap || has_late_part(evidence.response, bands, usual)) return dropout_doubt(kDropout);
  if (auto doubt = doubt_of_gain(evidence)) return doubt;
  if (evidence.has_slipped()) {
    return dropout_doubt(
        "there was a dropout during the sweep, or the microphone moved. Close busy programs, keep the "
        "microphone still, and measure again.");
  }
  if (auto doubt = doubt_of_marks(evidence)) return doubt;
  const bool has_both_marks = evidence.first_mark.is_heard && evidence.second_mark.is_heard;
  if (has_hole(sweep, evidence.recording.rate_hz) || (options.known_dropouts > 0 && !has_both_marks))
    return dropout_doubt(kDropout);
  if (has_forerunner(evidence.response, bands, usual)) {
    return dropout_doubt(
        "there was a dropout during the sweep. Use a cable if the speaker is wireless, record in the best "
        "quality, and measure again.");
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

std::vector<TakeDoubt> doubts_about(const TakeEvidence& evidence, const TakeOptions& options) {
  const std::vector<JudgedBand> bands = judged_bands(evidence.response);
  const double usual = usual_power(bands);
  std::vector<TakeDoubt> doubts;
  for (const auto& doubt : {main_fault(evidence, bands, usual, options), doubt_of_noise(bands, usual)}) {
    if (doubt) doubts.push_back(*doubt);
  }
  return doubts;
}

}  // namespace twiddle
