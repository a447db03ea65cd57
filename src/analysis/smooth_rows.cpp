#include "analysis/smooth_rows.h"

#include <algorithm>
#include <numbers>

#include "dsp/units.h"
#include "fft/vector_math.h"

namespace twiddle {
namespace {

/// A bin is judged by how far it stands from the mean level of the bins around it, weighted like this.
constexpr std::array kSurroundWeights{0.02F, 0.045F, 0.08F, 0.12F,  0.15F, 0.17F,
                                      0.15F, 0.12F,  0.08F, 0.045F, 0.02F};
constexpr size_t kSurroundBins = kSurroundWeights.size() / 2;

/// Noise seldom stands further from its surround than the first, and a tone seldom nearer than the second.
constexpr float kChanceDb = 3;
constexpr float kCertainDb = 9;

/// In the lowest bins, any rumble is as narrow as a tone, so a peak must stand out further to be taken for
/// one.
constexpr float kRumbleBins = 9;

/// The share of a chance rise or dip that is taken away.
constexpr float kCalmedShare = 0.6F;

/// A tone's own lobe is dimmed by this much at most, and stays as a glow around its line.
constexpr float kMostDimmedDb = 12;

/// This far from its middle, a line is 10 dB down.
constexpr float kLineRadiusBins = 0.25F;
constexpr float kLeastLineRadiusRows = 0.7F;

/// What a Hann window loses of a tone that lies one bin off, if the loss went on growing with the square.
constexpr float kHannLossDbPerSquareBin = 5.68F;

constexpr float kHannNoiseBins = 1.5F;

float rows_per_bin_at(float bin) {
  return static_cast<float>(SpectrogramRows::kPerOctave / std::numbers::ln2) / bin;
}

/// From 0 to 1, with no corner at either end.
float eased_share(float value, float from, float to) {
  const float share = std::clamp((value - from) / (to - from), 0.0F, 1.0F);
  return share * share * (3 - 2 * share);
}

}  // namespace

SmoothRows::SmoothRows(double rate_hz, size_t window_frames, size_t first_row, size_t end_row)
    : bin_hz_(static_cast<float>(rate_hz / window_frames)),
      first_row_(first_row),
      floor_db_(
          std::min(static_cast<size_t>(SpectrogramRows::frequency_hz(end_row) / bin_hz_) + kSurroundBins + 2,
                   window_frames / 2 + 1)),
      row_share_db_(bin_count()),
      surround_db_(bin_count()),
      padded_db_(bin_count() + 2 * kSurroundBins),
      slices_(SpectrogramRows::edges_hz(first_row, end_row), bin_hz_, bin_count()) {
  for (size_t k = 0; k < bin_count(); ++k)
    row_share_db_[k] = static_cast<float>(
        -power_to_db(std::max(kHannNoiseBins * rows_per_bin_at(std::max<size_t>(k, 1)), 1.0F)));
}

void SmoothRows::draw(std::span<const float> power, std::span<float> rows_db) {
  measure(power.first(bin_count()));
  draw_floor(rows_db);
  const std::span<const float> bins_db = levels_db();
  for (size_t k = 1; k + 1 < bins_db.size(); ++k) {
    if (bins_db[k] > surround_db_[k] + kChanceDb && power[k] > power[k - 1] && power[k] >= power[k + 1])
      draw_line(power, k, rows_db);
  }
}

std::span<float> SmoothRows::levels_db() {
  return std::span(padded_db_).subspan(kSurroundBins, bin_count());
}

void SmoothRows::measure(std::span<const float> power) {
  power_to_decibels(power, levels_db());
  std::fill_n(padded_db_.begin(), kSurroundBins, levels_db().front());
  std::fill_n(padded_db_.rbegin(), kSurroundBins, levels_db().back());
  for (size_t k = 0; k < surround_db_.size(); ++k) {
    float sum_db = 0;
    for (size_t i = 0; i < kSurroundWeights.size(); ++i) sum_db += kSurroundWeights[i] * padded_db_[k + i];
    surround_db_[k] = sum_db;
  }
}

/// Peaks are lowered and chance dips are filled. The deep valleys between partials stay. A row shows only its
/// own
/// share of a bin, or the bass would be one bright wash.
void SmoothRows::draw_floor(std::span<float> rows_db) {
  const std::span<const float> bins_db = levels_db();
  for (size_t k = 0; k < bins_db.size(); ++k) {
    const float rise_db = bins_db[k] - surround_db_[k];
    const float calmed_db = std::min(kCalmedShare * rise_db, kMostDimmedDb) *
                            (1 - eased_share(-rise_db, kChanceDb, 2 * kCertainDb));
    floor_db_[k] = std::max(bins_db[k] + row_share_db_[k] - calmed_db, static_cast<float>(kSilenceDb));
  }
  slices_.fit(floor_db_, rows_db);
}

/// At the frequency and the level of the tone that makes this peak, as far as it is sure to be one.
void SmoothRows::draw_line(std::span<const float> power, size_t top, std::span<float> rows_db) {
  const float below = std::sqrt(power[top - 1]);
  const float above = std::sqrt(power[top + 1]);
  const float offset_bins =
      std::clamp(2 * (above - below) / (below + 2 * std::sqrt(power[top]) + above), -0.5F, 0.5F);
  const float tone_db = levels_db()[top] + kHannLossDbPerSquareBin * offset_bins * offset_bins;
  const float trust = std::min(top / kRumbleBins, 1.0F);
  const float certainty = eased_share(trust * (levels_db()[top] - surround_db_[top]), kChanceDb, kCertainDb);
  const float line_db = std::lerp(floor_db_[top], tone_db, certainty);
  const float bin = top + offset_bins;
  const auto middle = static_cast<float>(SpectrogramRows::position_of(bin * bin_hz_) - first_row_);
  const float radius = std::max(kLineRadiusBins * rows_per_bin_at(bin), kLeastLineRadiusRows);
  const auto end = std::min(static_cast<long>(middle + 1.5F * radius + 1), std::ssize(rows_db));
  for (long row = std::max(static_cast<long>(middle - 1.5F * radius), 0L); row < end; ++row) {
    const float radii = std::max(std::abs(row + 0.5F - middle) - 0.5F, 0.0F) / radius;
    rows_db[row] = std::max(rows_db[row], line_db - 10 * radii * radii);
  }
}

}  // namespace twiddle
