#pragma once

#include "model/file_opener.h"
#include "model/link.h"
#include "model/sound_control.h"
#include "model/tuner_state.h"
#include "ui/tune/piano_view.h"
#include "ui/tune/trace_plot.h"
#include "ui/tune/tune_panel.h"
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
        sound_(sound),
        draft_(draft),
        trace_(tuner),
        piano_(pianos, piano_tuning, *tuner, draft.tune),
        panel_(*tuner, opener, {pianos, piano_tuning, draft.tune}, draft.tune, draft.clock_ppm) {}

  void take_keys(const Keys& keys) override;
  void draw(const Rect& area) override;
  void draw_panel() override { panel_.draw(); }
  float foot_height() const override { return draft_.tune.tunes_piano ? px(40) : 0; }

private:
  void draw_toolbar(Rect area);
  void draw_instrument_menu(const Rect& area);
  void draw_strings(const Rect& area);

  Link<TunerState> tuner_;
  const SoundControl& sound_;
  Draft draft_;
  TracePlot trace_;
  PianoView piano_;
  TunePanel panel_;
};

}  // namespace twiddle::ui
