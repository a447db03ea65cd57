#pragma once

#include "model/analyzer_state.h"
#include "model/link.h"

namespace twiddle::ui {

/// The oscilloscope, the meters, distortion, calibration and the generator.
class MeterPanel {
public:
  explicit MeterPanel(Link<AnalyzerState> analyzer) : analyzer_(analyzer) {}
  void draw();

private:
  void draw_scope() const;
  void draw_levels();
  void draw_distortion() const;
  void draw_calibration();
  void draw_generator();

  Link<AnalyzerState> analyzer_;
  double known_spl_db_ = 94;
  std::optional<double> leq_db_;
  double leq_at_seconds_ = -1;
};

}  // namespace twiddle::ui
