#include "eq/matrix_curves.h"

#include <algorithm>

#include "dsp/units.h"

namespace twiddle {

std::vector<float> taps_for_sound(const FirMatrix& matrix, size_t output,
                                  std::span<const float> input_gains) {
  std::vector<float> sum(1);
  for (size_t input = 0; input < input_gains.size(); ++input) {
    const std::vector<float>& taps = matrix.at(output, input);
    sum.resize(std::max(sum.size(), taps.size()));
    for (size_t n = 0; n < taps.size(); ++n) sum[n] += input_gains[input] * taps[n];
  }
  return sum;
}

MatrixCurves MatrixCurves::of(const FirMatrix& matrix, double rate_hz) {
  std::vector<GainCurve> path_curves(matrix.paths.size());
  MatrixCurves curves;
  for (size_t output = 0; output < matrix.channels; ++output) {
    std::vector<const GainCurve*> paths;
    for (size_t i = output * matrix.channels; i < (output + 1) * matrix.channels; ++i) {
      if (matrix.paths[i].empty()) continue;
      const size_t twin = std::ranges::find(matrix.paths, matrix.paths[i]) - matrix.paths.begin();
      if (twin == i) path_curves[i] = GainCurve::of(matrix.paths[i], rate_hz);
      paths.push_back(&path_curves[twin]);
    }
    GainCurve& together = curves.together.emplace_back(
        paths.size() == 1
            ? *paths[0]
            : GainCurve::of(taps_for_sound(matrix, output, std::vector(matrix.channels, 1.0F)), rate_hz));
    for (size_t point = 0; paths.size() > 1 && point < GainCurve::kPoints; ++point) {
      double amplitude = 0;
      for (const GainCurve* path : paths) amplitude += db_to_amplitude(path->highest_db[point]);
      together.highest_db[point] = amplitude_to_db(amplitude);
    }
  }
  if (matrix.channels > 1 && !matrix.at(0, 0).empty() && !matrix.at(0, 1).empty())
    curves.side = GainCurve::of(taps_for_sound(matrix, 0, std::vector{1.0F, -1.0F}), rate_hz);
  return curves;
}

void MatrixCurves::add(size_t output, const GainCurve& curve, double gain_db) {
  for (GainCurve* sum : {&together[output], output == 0 && side ? &*side : nullptr}) {
    if (sum == nullptr) continue;
    sum->add(curve);
    sum->add(gain_db);
  }
}

double MatrixCurves::peak_db() const {
  double peak_db = kSilenceDb;
  for (const GainCurve& curve : together) peak_db = std::max(peak_db, curve.peak_db());
  return peak_db;
}

}  // namespace twiddle
