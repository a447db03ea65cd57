#pragma once

#include "model/analyzer_state.h"
#include "model/link.h"

namespace twiddle::ui {

/// The oscilloscope, the meters and distortion.
class MeterPanel {
public:
  explicit MeterPanel(Link<AnalyzerState> analyzer) : analyzer_(analyzer) {}

  void draw();

private:
  void draw_scope() const;
  void draw_levels();
  void draw_more_levels() const;
  void draw_distortion() const;

  Link<AnalyzerState> analyzer_;
  std::optional<double> leq_db_;
  double leq_at_seconds_ = -1;
};

}  // namespace twiddle::ui
