#include "ui/analyze/calibration_panel.h"

#include "ui/panel.h"

namespace twiddle::ui {

void CalibrationPanel::draw() {
  const Calibration* device = analyzer_->calibration();
  if (device == nullptr) return paragraph("Calibration belongs to an input. Choose one above.");
  Rect row = panel::next_row();
  if (!device->microphone.empty() &&
      icon_button(row.cut_right(px(28)), Icon::kClose, "Do without the microphone's file")) {
    analyzer_.send(&AnalyzerState::forget_microphone_file);
  }
  if (button(row, device->microphone.empty() ? "Open a microphone file…" : device->microphone_name,
             "The microphone's own response, which is then taken out")) {
    analyzer_.send(&AnalyzerState::ask_for_microphone_file);
  }
  panel::number("Known level", known_spl_db_, {20, 160, "%.1f dB SPL", 0.1},
                "What a calibrator gives, or what a sound level meter reads with the weighting chosen here");
  if (button(panel::next_row(), "The sound is that loud now",
             "Calibrates this input. Changing its gain afterwards spoils that.")) {
    analyzer_.send(&AnalyzerState::calibrate, known_spl_db_);
  }
  if (double level_db = device->full_scale_spl_db;
      panel::number("0 dBFS is", level_db, {0, 250, level_db == 0 ? "not set" : "%.1f dB SPL", 0.1},
                    "The result of the calibration. Type 0 to go back to dBFS."))
    analyzer_.send(&AnalyzerState::set_full_scale_spl_db, level_db);
}

}  // namespace twiddle::ui
