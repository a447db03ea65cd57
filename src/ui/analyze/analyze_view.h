#pragma once

#include "model/recording_control.h"
#include "model/sound_control.h"
#include "ui/analyze/calibration_panel.h"
#include "ui/analyze/file_plot.h"
#include "ui/analyze/meter_panel.h"
#include "ui/analyze/selection_bar.h"
#include "ui/analyze/spectrogram_plot.h"
#include "ui/analyze/spectrum_plot.h"
#include "ui/view.h"

namespace twiddle::ui {

/// The spectrum over a spectrogram, which scrolls or shows a whole file.
class AnalyzeView final : public MainView {
public:
  AnalyzeView(Link<AnalyzerState> analyzer, Link<RecordingControl> recording, Link<SoundControl> sound,
              Link<WholeFile> file, const RepairLinks& repair, AnalyzeDraft draft)
      : analyzer_(analyzer),
        recording_(recording),
        sound_(sound),
        file_(*file),
        repair_(repair),
        draft_(draft),
        spectrum_(*analyzer, repair.cleaning, draft),
        spectrogram_(analyzer, draft),
        file_plot_(file, repair.selection, sound, draft),
        meters_(analyzer),
        calibration_(analyzer) {}

  void take_keys(const Keys& keys) override;
  void draw(const Rect& area) override;
  void draw_panel() override;
  void draw_plots(Rect rest, bool has_controls);

private:
  void draw_toolbar(Rect area);
  void draw_traces_menu(const Rect& area);

  Link<AnalyzerState> analyzer_;
  Link<RecordingControl> recording_;
  Link<SoundControl> sound_;
  const WholeFile& file_;
  RepairLinks repair_;
  AnalyzeDraft draft_;
  SpectrumPlot spectrum_;
  SpectrogramPlot spectrogram_;
  FilePlot file_plot_;
  MeterPanel meters_;
  CalibrationPanel calibration_;
};

}  // namespace twiddle::ui
