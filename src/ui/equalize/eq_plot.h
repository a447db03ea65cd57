#pragma once

#include "engine/engine_state.h"
#include "ui/plot.h"
#include "ui/spectrum_trace.h"

namespace twiddle::ui {

/// The curve that is really applied, over the spectra from before and after it. The preamp is left
/// out of it, so that it meets its handles.
class EqPlot {
public:
  explicit EqPlot(const EngineState& sound) : sound_(sound) {}

  /// The axes and the spectra.
  void draw_backdrop(const Plot& plot, bool bypassed);
  void draw_curves(const Plot& plot, bool bypassed, bool is_filled);

  // As last drawn: a value on the gain axis for each pixel across, or nothing.
  std::span<const float> drawn_curve() const { return drawn_curve_; }
  std::span<const float> drawn_backdrop() const { return drawn_backdrop_; }

private:
  void draw_spectra(const Plot& plot, bool bypassed);

  const EngineState& sound_;
  SpectrumTrace trace_;
  std::vector<float> drawn_curve_;
  std::vector<float> drawn_backdrop_;
};

}  // namespace twiddle::ui
