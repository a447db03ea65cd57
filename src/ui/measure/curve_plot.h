#pragma once

#include <string>
#include <vector>

#include "dsp/gain_points.h"
#include "model/preferences.h"
#include "ui/plot.h"

namespace twiddle::ui {

struct NamedCurve {
  std::string name;  ///< With none, it is left out of the key and the readout.
  const GainPoints* points = nullptr;
  CurveStyle style;
  bool is_dashed = false;
};

/// Curves over frequency, with a key and a readout. Each is drawn only where it has points.
class CurvePlot {
public:
  CurvePlot(const Axis& values, const Axis& limits) : values_(values), freedom_{values, limits, 0.1} {}

  /// The later lie on top. Outside `bright`, the plot is dimmed.
  void draw(const Rect& area, const std::vector<NamedCurve>& curves, std::string_view unit,
            const TunePreferences& tune, const Axis& bright = {0, 1e6});

private:
  Axis frequencies_ = kAudibleAxis;
  Axis values_;
  AxisFreedom freedom_;
};

}  // namespace twiddle::ui
