#include "measure/waterfall.h"

#include "dsp/units.h"
#include "measure/arrival.h"
#include "measure/pieces.h"

namespace twiddle {
namespace {

constexpr size_t kWaterfallSlices = 31;
constexpr double kWaterfallStepSeconds = 0.015;
constexpr int kWaterfallSteps = 240;  ///< 24 to the octave.
constexpr double kWaterfallOctaves = 1.0 / 12;

/// Long enough to part a room's modes. Its soft start keeps a mode from smearing over its neighbours.
constexpr Gate kWaterfallGate{-0.015, 0, 0.15, 0.3};

}  // namespace

Waterfall waterfall_of(std::span<const float> impulse_response, double rate_hz) {
  Waterfall waterfall{.step_seconds = kWaterfallStepSeconds};
  if (impulse_response.empty()) return waterfall;
  waterfall.frequencies_hz.reserve(kWaterfallSteps + 1);
  for (int step = 0; step <= kWaterfallSteps; ++step) {
    const double hz = kLowestAudibleHz * std::pow(kHighestAudibleHz / kLowestAudibleHz,
                                                  static_cast<double>(step) / kWaterfallSteps);
    if (hz < rate_hz / 2) waterfall.frequencies_hz.push_back(hz);
  }
  const TimedSound sound{impulse_response, rate_hz,
                         static_cast<double>(arrival_in(impulse_response, rate_hz).onset)};
  RealFft fft = fft_for(2 * (kWaterfallGate.shut - kWaterfallGate.open), rate_hz);
  auto highest_db = static_cast<float>(kSilenceDb);
  waterfall.slices_db.assign(kWaterfallSlices, std::vector<float>(waterfall.frequencies_hz.size()));
  for (size_t slice = 0; slice < kWaterfallSlices; ++slice) {
    const std::vector<Complex> bins =
        padded_spectrum(fft, sound.through(kWaterfallGate.moved(slice * kWaterfallStepSeconds)));
    for (size_t i = 0; i < waterfall.frequencies_hz.size(); ++i) {
      const HzSpan range = HzSpan::around(waterfall.frequencies_hz[i], kWaterfallOctaves);
      const auto level_db = static_cast<float>(power_to_db(mean_power_of(bins, rate_hz / fft.size(), range)));
      waterfall.slices_db[slice][i] = level_db;
      highest_db = std::max(highest_db, level_db);
    }
  }
  for (std::vector<float>& slice : waterfall.slices_db) {
    for (float& level_db : slice) level_db -= highest_db;
  }
  return waterfall;
}

}  // namespace twiddle
