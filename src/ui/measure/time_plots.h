#pragma once

#include <memory>

#include "measure/decay.h"
#include "measure/take.h"
#include "measure/waterfall.h"
#include "ui/plot.h"

namespace twiddle::ui {

/// A take's impulse response, as a share of its peak.
class ImpulsePlot {
public:
  void draw(const Rect& area, const Take& take);

private:
  Axis milliseconds_{-5, 60};
  Axis percent_{-110, 110};
};

/// How long each octave rings, and the waterfall.
class DecayPlot {
public:
  void draw(const Rect& area, const std::shared_ptr<const Take>& take);

private:
  void draw_waterfall(const Rect& area) const;
  void draw_times(const Rect& area) const;

  std::shared_ptr<const Take> take_;  ///< That these are of.
  std::vector<BandDecay> bands_;
  Waterfall waterfall_;
};

}  // namespace twiddle::ui
