#pragma once

#include "ui/measure/curve_plot.h"
#include "ui/measure/guide.h"
#include "ui/measure/measure_links.h"
#include "ui/measure/time_plots.h"
#include "ui/view.h"

namespace twiddle::ui {

class MeasureView final : public MainView {
public:
  MeasureView(const MeasureLinks& links, Preferences& draft) : links_(links), draft_(draft) {}

  void stop() const { links_.run.send(&MeasureRun::stop); }
  void take_keys(const Keys& /*keys*/) override {}
  void draw(const Rect& area) override;
  void draw_panel() override;
  float foot_height() const override { return px(kGuideHeight); }

private:
  enum class Page { kResponse, kCheck, kImpulse, kDecay, kDistortion };

  const SpeakerFit* shown_side() const;
  const PlacedTake* shown_take() const;
  void draw_toolbar(Rect area);
  void draw_page(const Rect& area);
  void draw_response(const Rect& area, const SpeakerFit& side);
  void draw_check(const Rect& area, const SpeakerFit& side);
  void draw_distortion(const Rect& area, const Take& take);

  MeasureLinks links_;
  Preferences& draft_;
  Page page_ = Page::kResponse;
  size_t speaker_ = 0;
  std::optional<size_t> seat_;  ///< Picked out. With none, the other plots show the first.
  bool had_verdict_ = false;
  CurvePlot levels_{{-24, 18}, {-100, 60}};
  CurvePlot distortion_{{0, 10}, {0, 100}};
  ImpulsePlot impulse_;
  DecayPlot decay_;
};

}  // namespace twiddle::ui
