#pragma once

#include <string>

#include "model/file_opener.h"
#include "model/link.h"
#include "model/sound_control.h"
#include "model/tuner_state.h"
#include "ui/tune/piano_view.h"
#include "ui/tune/trace_plot.h"
#include "ui/view.h"

namespace twiddle::ui {

class TuneView final : public MainView {
public:
  /// This view's share of the frame's draft of the preferences.
  struct Draft {
    TunePreferences& tune;
    double& clock_ppm;
    bool& shows_panel;
  };

  TuneView(Link<TunerState> tuner, Link<FileOpener> opener, Link<PianoShelf> pianos,
           Link<PianoTuning> piano_tuning, const SoundControl& sound, Draft draft)
      : tuner_(tuner),
        opener_(opener),
        sound_(sound),
        draft_(draft),
        trace_(tuner),
        piano_(pianos, piano_tuning, *tuner, draft.tune) {}

  void take_keys(const Keys& keys) override;
  void draw(const Rect& area) override;
  void draw_panel() override;

private:
  void draw_toolbar(Rect area);
  void draw_instrument_menu(const Rect& area);
  void draw_strings(const Rect& area);
  void draw_needle_choices();
  void draw_clock();
  void draw_temperament();
  void draw_partials() const;

  Link<TunerState> tuner_;
  Link<FileOpener> opener_;
  const SoundControl& sound_;
  Draft draft_;
  TracePlot trace_;
  PianoView piano_;
  std::string typed_strings_;
};

}  // namespace twiddle::ui
