#pragma once

#include "model/eq_files.h"
#include "model/system_control.h"
#include "ui/equalize/band_card.h"
#include "ui/equalize/band_handles.h"
#include "ui/equalize/eq_plot.h"
#include "ui/equalize/graphic_sliders.h"
#include "ui/view.h"

namespace twiddle::ui {

class EqualizeView final : public MainView {
public:
  struct Model {
    Link<EqEditor> editor;
    Link<EqFiles> files;
    Link<SoundControl> sound;
    Link<SystemControl> system;
    Link<Notices> notices;
  };

  /// `preferences` is this view's share of the frame's draft.
  EqualizeView(const Model& model, EqualizePreferences& preferences, const TunePreferences& tune)
      : editor_(model.editor),
        files_(model.files),
        sound_(model.sound),
        system_(model.system),
        preferences_(preferences),
        tune_(tune),
        curve_(sound_->state()),
        handles_(editor_),
        card_(editor_),
        sliders_(editor_, model.notices) {}

  void take_keys(const Keys& keys) override;
  void draw(const Rect& area) override;
  void draw_panel() override;

private:
  void draw_toolbar(Rect area);

  // Both return whether they have the pointer.
  bool draw_with_sliders(Plot& plot);
  bool draw_with_bands(Plot& plot);

  void draw_hints(const Plot& plot);
  void end_gesture_when_at_rest();

  Link<EqEditor> editor_;
  Link<EqFiles> files_;
  Link<SoundControl> sound_;
  Link<SystemControl> system_;
  EqualizePreferences& preferences_;
  const TunePreferences& tune_;
  EqPlot curve_;
  BandHandles handles_;
  BandSeeds seeds_;
  BandCard card_;
  GraphicSliders sliders_;
  double wheel_turned_at_seconds_ = 0;
};

}  // namespace twiddle::ui
