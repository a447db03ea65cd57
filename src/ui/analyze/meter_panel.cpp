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
  panel::heading(analyzer_->shows_selection() ? "Levels of the selection" : "Levels");
  draw_levels();
  draw_scope();
  const bool shows_more = panel::fold("More meters", "Loudness, stereo correlation, clipping and distortion");
  if (shows_more) draw_more_levels();
  const bool shows_distortion =
      shows_more && panel::fold("Distortion", "THD and THD+N of the strongest tone");
  if (shows_distortion != analyzer_->measures_distortion())
    analyzer_.send(&AnalyzerState::set_measures_distortion, shows_distortion);
  if (shows_distortion) draw_distortion();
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
  if (analyzer_->shows_selection()) return;
  panel::readout("Measured for", clock_label(levels.seconds), "The time since the meters started afresh");
  if (bool keeps = analyzer_->meters_keep_counting();
      panel::toggle("Keep counting", keeps,
                    "Also in other views, and while the window is hidden. Or else the meters start afresh "
                    "when you come back."))
    analyzer_.send(&AnalyzerState::set_meters_keep_counting, keeps);
}

void MeterPanel::draw_more_levels() const {
  const Levels& levels = analyzer_->shown().levels;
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

}  // namespace twiddle::ui
