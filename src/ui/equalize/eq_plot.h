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

  void draw(const Plot& plot, bool bypassed);

private:
  void draw_spectra(const Plot& plot, bool bypassed);
  void draw_curves(const Plot& plot, bool bypassed) const;

  const EngineState& sound_;
  SpectrumTrace trace_;
};

}  // namespace twiddle::ui
