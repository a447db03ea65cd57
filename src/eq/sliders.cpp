#include "eq/sliders.h"

#include <algorithm>
#include <cmath>

#include "eq/sections.h"

namespace twiddle {
namespace {

constexpr int kMostSliderRounds = 20;
constexpr double kSettledSliderDb = 1e-4;

/// Wider than the spacing, for little ripple between the sliders.
double slider_q(size_t count) {
  return count == 10 ? 1.2 : 3.6;
}

bool is_under_sliders(const Step& step) {
  return (std::holds_alternative<Band>(step) || std::holds_alternative<GraphicCurve>(step)) &&
         channels_of(step).is_all();
}

double band_gain_db(const Band& band, double hz, double rate_hz) {
  double gain_db = 0;
  for (const Section& section : sections_of(band, rate_hz)) gain_db += section.gain_db_at(hz, rate_hz);
  return gain_db;
}

/// Gaussian elimination; each row ends with its right-hand side. A bell acts most at its own slider, so
/// the diagonal makes a sound pivot.
std::vector<double> solve(std::vector<std::vector<double>> rows) {
  const size_t size = rows.size();
  for (size_t pivot = 0; pivot < size; ++pivot) {
    for (size_t row = 0; row < size; ++row) {
      const double factor = row == pivot ? 0 : rows[row][pivot] / rows[pivot][pivot];
      for (size_t column = pivot; column <= size; ++column) rows[row][column] -= factor * rows[pivot][column];
    }
  }
  std::vector<double> solution(size);
  for (size_t row = 0; row < size; ++row) solution[row] = rows[row][size] / rows[row][row];
  return solution;
}

/// One step of Newton's method. Returns the largest correction.
double improve_gains(std::span<Band> bands, std::span<const double> wanted_db, double rate_hz) {
  constexpr double kNudgeDb = 0.01;
  const size_t size = bands.size();
  std::vector<std::vector<double>> rows(size, std::vector<double>(size + 1));
  for (size_t row = 0; row < size; ++row) rows[row][size] = wanted_db[row];
  for (size_t column = 0; column < size; ++column) {
    Band nudged = bands[column];
    nudged.gain_db += kNudgeDb;
    const std::vector<Section> plain = sections_of(bands[column], rate_hz);
    const std::vector<Section> raised = sections_of(nudged, rate_hz);
    for (size_t row = 0; row < size; ++row) {
      const double hz = bands[row].frequency_hz;
      const double gain_db = plain.empty() ? 0 : plain[0].gain_db_at(hz, rate_hz);
      rows[row][column] = ((raised.empty() ? 0 : raised[0].gain_db_at(hz, rate_hz)) - gain_db) / kNudgeDb;
      rows[row][size] -= gain_db;
    }
  }
  const std::vector<double> steps_db = solve(std::move(rows));
  double largest_db = 0;
  for (size_t i = 0; i < size; ++i) {
    bands[i].gain_db = std::clamp(bands[i].gain_db + steps_db[i], -90.0, 90.0);
    largest_db = std::max(largest_db, std::abs(steps_db[i]));
  }
  return largest_db;
}

}  // namespace

std::vector<double> slider_frequencies_hz(size_t count) {
  if (count == 10) return {31.5, 63, 125, 250, 500, 1000, 2000, 4000, 8000, 16000};
  return {20,  25,   31.5, 40,   50,   63,   80,   100,  125,  160,  200,  250,   315,   400,   500,  630,
          800, 1000, 1250, 1600, 2000, 2500, 3150, 4000, 5000, 6300, 8000, 10000, 12500, 16000, 20000};
}

std::vector<double> slider_gains_db(const Preset& preset, size_t count, double rate_hz) {
  std::vector<double> gains_db;
  for (const double hz : slider_frequencies_hz(count)) {
    double& gain_db = gains_db.emplace_back();
    if (hz >= rate_hz / 2) continue;
    for (const Step& step : preset.steps) {
      if (!is_under_sliders(step)) continue;
      const auto* band = std::get_if<Band>(&step);
      gain_db += band != nullptr ? band_gain_db(*band, hz, rate_hz)
                                 : gain_db_at(std::get<GraphicCurve>(step).points, hz);
    }
  }
  return gains_db;
}

void set_slider_gains(Preset& preset, std::span<const double> gains_db, double rate_hz) {
  std::vector<Band> bands;
  for (const double hz : slider_frequencies_hz(gains_db.size())) {
    if (hz < rate_hz / 2) bands.push_back({.frequency_hz = hz, .q = slider_q(gains_db.size())});
  }
  for (int round = 0; round < kMostSliderRounds; ++round) {
    if (improve_gains(bands, gains_db, rate_hz) <= kSettledSliderDb) break;
  }
  for (Band& band : bands) band.gain_db = std::round(band.gain_db * 1000) / 1000;
  if (std::ranges::none_of(preset.steps, is_under_sliders)) preset.add(Band{});
  const auto place = std::ranges::find_if(preset.steps, is_under_sliders) - preset.steps.begin();
  std::erase_if(preset.steps, is_under_sliders);
  preset.steps.insert(preset.steps.begin() + place, bands.begin(), bands.end());
}

bool has_more_than_sliders(const Preset& preset, size_t count) {
  return std::ranges::any_of(preset.steps, [&](const Step& step) {
    const auto* band = std::get_if<Band>(&step);
    return is_under_sliders(step) && (band == nullptr || band->q != slider_q(count));
  });
}

}  // namespace twiddle
