#pragma once

#include <string>
#include <utility>

#include "model/file_opener.h"
#include "model/link.h"
#include "model/tuner_state.h"
#include "ui/tune/piano_panel.h"

namespace twiddle::ui {

/// The side panel of the Tune view.
class TunePanel {
public:
  TunePanel(const TunerState& tuner, Link<FileOpener> opener, PianoPanel piano, TunePreferences& preferences,
            double& clock_ppm)
      : tuner_(tuner),
        opener_(opener),
        piano_(std::move(piano)),
        preferences_(preferences),
        clock_ppm_(clock_ppm) {}

  void draw();

private:
  void draw_needle_choices();
  void draw_clock();
  void draw_temperament();
  void draw_partials() const;

  const TunerState& tuner_;
  Link<FileOpener> opener_;
  PianoPanel piano_;
  TunePreferences& preferences_;
  double& clock_ppm_;
  std::string typed_strings_;
};

}  // namespace twiddle::ui
