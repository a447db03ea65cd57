#pragma once

#include "model/analyzer_state.h"
#include "model/link.h"

namespace twiddle::ui {

/// The input's microphone file, and its step from dBFS to dB SPL.
class CalibrationPanel {
public:
  explicit CalibrationPanel(Link<AnalyzerState> analyzer) : analyzer_(analyzer) {}
  void draw();

private:
  Link<AnalyzerState> analyzer_;
  double known_spl_db_ = 94;
};

}  // namespace twiddle::ui
