#pragma once

#include "model/analyzer_state.h"
#include "model/correction_use.h"
#include "model/link.h"
#include "model/measure_run.h"

namespace twiddle::ui {

/// The parts of the model that the Measure view works with.
struct MeasureLinks {
  Link<Measurements> measurements;
  Link<MeasureRun> run;
  Link<CorrectionUse> correction;
  const CorrectionFit& fit;
  Link<SoundControl> sound;
  Link<AnalyzerState> analyzer;
};

}  // namespace twiddle::ui
