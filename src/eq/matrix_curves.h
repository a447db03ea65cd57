#pragma once

#include <optional>
#include <span>
#include <vector>

#include "dsp/fir_matrix.h"
#include "eq/frequency_response.h"

namespace twiddle {

/// The filter that an output is for a sound that goes into each input with that gain.
std::vector<float> taps_for_sound(const FirMatrix& matrix, size_t output, std::span<const float> input_gains);

/// The gains of a matrix of filters, output by output.
struct MatrixCurves {
  /// For the same sound in all inputs. Their highest points count every path in full, whatever its phase.
  std::vector<GainCurve> together;

  /// Of the first output, for opposite sounds in the first two inputs, if it hears both.
  std::optional<GainCurve> side;

  static MatrixCurves of(const FirMatrix& matrix, double rate_hz);

  /// Puts a filter and a gain behind an output.
  void add(size_t output, const GainCurve& curve, double gain_db);
  double peak_db() const;
};

}  // namespace twiddle
