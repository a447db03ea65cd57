#pragma once

#include "model/link.h"
#include "model/tuner_state.h"
#include "ui/plot.h"

namespace twiddle::ui {

/// The pitch over time against the lines of the scale, with each note named.
class TracePlot {
public:
  explicit TracePlot(Link<TunerState> tuner) : tuner_(tuner) {}

  void draw(const Rect& area, Spelling spelling);

private:
  static constexpr double kUsualSeconds = 8;

  double height_of(double frequency_hz) const;
  void take_pointer(const Rect& area);
  void fit_notes(std::span<const PitchTrace::Note> notes, float height);
  void draw_scale(const Plot& plot, Spelling spelling) const;
  void draw_line(const Plot& plot) const;
  void draw_notes(const Plot& plot, std::span<const PitchTrace::Note> notes, Spelling spelling) const;

  Link<TunerState> tuner_;
  Axis seconds_{-kUsualSeconds, 0};  ///< From the newest reading.
  Axis heights_{53, 61};             ///< In notes of equal temperament, as they sound.
};

}  // namespace twiddle::ui
