#include "ui/analyze/meter_panel.h"

#include <fmt/core.h>

#include "analysis/scope.h"
#include "analysis/tones.h"
#include "ui/panel.h"

namespace twiddle::ui {
namespace {

std::string meter_text(std::optional<double> value, std::string_view unit, int decimals = 1) {
  return value && *value > -200 ? fmt::format("{} {}", number_label(*value, decimals), unit) : "—";
}

}  // namespace

void MeterPanel::draw() {
  panel::heading(analyzer_->shows_selection() ? "Meters of the selection" : "Meters");
  draw_scope();
  draw_levels();
  const bool shows_distortion = panel::fold("Distortion", "THD and THD+N of the strongest tone");
  if (shows_distortion != analyzer_->measures_distortion())
    analyzer_.send(&AnalyzerState::set_measures_distortion, shows_distortion);
  if (shows_distortion) draw_distortion();
  if (panel::fold("Calibration", "A measurement microphone's file, and dB SPL")) draw_calibration();
  if (panel::fold("Generator", "Test signals for the output")) draw_generator();
}

void MeterPanel::draw_scope() const {
  const Rect area = panel::next_row(56);
  tooltip(fmt::format("{:g} ms of the waveform, triggered so that a note stands still, and scaled to fit",
                      1000 * Scope::kTraceSeconds));
  fill(area, colour::kGround, px(6));
  const std::vector<float>& trace = analyzer_->shown().waveform;
  float peak = 0.002F;
  for (const float sample : trace) peak = std::max(peak, std::abs(sample));
  const Rect inside = area.inset(px(4), px(4));
  for (size_t n = 0; n < trace.size(); ++n) {
    canvas().PathLineTo({inside.left + inside.width() * n / trace.size(),
                         inside.centre().y - trace[n] / peak * inside.height() / 2});
  }
  canvas().PathStroke(colour::kAccent, 0, px(1));
}

void MeterPanel::draw_levels() {
  const Levels& levels = analyzer_->shown().levels;
  if (ImGui::GetTime() - leq_at_seconds_ > 0.25) {
    leq_at_seconds_ = ImGui::GetTime();
    leq_db_ = analyzer_->leq_db();
  }
  if (leq_db_)
    panel::readout("Leq", meter_text(leq_db_, analyzer_->unit()),
                   "The mean sound pressure level since the last restart, with the chosen weighting");
  panel::readout("RMS", meter_text(levels.recent_rms_dbfs, "dBFS"),
                 "The level of the last 0.3 s. A full-scale sine reads 0.");
  panel::readout("True peak", meter_text(levels.true_peak_dbtp, "dBTP"),
                 "The highest peak since the last restart, also between the samples");
  panel::readout("Loudness", meter_text(levels.integrated_lufs, "LUFS"),
                 "Integrated loudness since the last restart (EBU R 128)");
  if (!panel::fold("More meters", "Loudness, stereo correlation and clipping")) return;
  panel::readout("Sample peak", meter_text(levels.peak_dbfs, "dBFS"),
                 "The highest sample since the last restart");
  panel::readout("Momentary", meter_text(levels.momentary_lufs, "LUFS"), "The loudness of the last 0.4 s");
  panel::readout("Short-term", meter_text(levels.short_term_lufs, "LUFS"), "The loudness of the last 3 s");
  panel::readout("Loudness range", meter_text(levels.range_lu, "LU"),
                 "How far the soft and the loud passages lie apart");
  panel::readout("Correlation",
                 levels.recent_correlation ? number_label(*levels.recent_correlation, 2, true) : "—",
                 "+1 is mono, 0 is wide, and below 0 the channels cancel in mono");
  panel::readout("Clipped samples", std::to_string(levels.clipped_samples),
                 "Samples at full scale since the last restart");
}

void MeterPanel::draw_distortion() const {
  const std::optional<Distortion>& distortion = analyzer_->shown().distortion;
  if (!distortion) return paragraph("Play a steady tone above 45 Hz.");
  const auto text = [](double share) {
    return fmt::format("{:.4f} %   {} dB", 100 * share, number_label(amplitude_to_db(share), 1));
  };
  panel::readout("Tone", frequency_label(distortion->tone.frequency_hz), "The strongest tone");
  panel::readout("THD", distortion->harmonics ? text(*distortion->harmonics) : "—",
                 "Its harmonics 2 to 10 that fit below half the sample rate, as a share of it");
  panel::readout("THD+N", text(distortion->harmonics_and_noise),
                 "Those and all else from 20 Hz to 20 kHz, as a share of it");
}

void MeterPanel::draw_calibration() {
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

void MeterPanel::draw_generator() {
  GeneratorSettings signal = analyzer_->test_signal();
  panel::toggle("Play", signal.is_on, "It fades in, and never starts above −30 dB");
  panel::choice("Signal", signal.waveform, kTestWaveforms, "The sweep rises from 20 Hz to 20 kHz in 10 s");
  if (signal.waveform == Waveform::kSine)
    panel::number("Frequency", signal.frequency_hz, {5, 24000, "%.5g Hz", 0.004, true},
                  "The sine's frequency");
  panel::number("Level", signal.level_db, {-90, 0, "%.1f dB", 0.1},
                "The generator's RMS level. Mind your ears and your tweeters.");
  if (signal != analyzer_->test_signal()) analyzer_.send(&AnalyzerState::set_test_signal, signal);
}

}  // namespace twiddle::ui
