#pragma once

#include "model/workspace.h"
#include "ui/plot.h"
#include "ui/spectrum_trace.h"

namespace twiddle::ui {

/// The curve that is really applied, over the spectra from before and after it. The preamp is left
/// out of it, so that it meets its handles.
class EqPlot {
public:
  explicit EqPlot(Workspace& workspace) : workspace_(workspace) {}

  void draw(const Plot& plot);

private:
  void draw_spectra(const Plot& plot);
  void draw_curves(const Plot& plot) const;

  Workspace& workspace_;
  SpectrumTrace trace_;
};

}  // namespace twiddle::ui
