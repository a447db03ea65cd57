#include "ui/equalize/graphic_sliders.h"

#include <fmt/core.h>

#include <utility>

#include "eq/sliders.h"
#include "ui/panel.h"

namespace twiddle::ui {
namespace {

constexpr double kSliderRangeDb = 12;

}  // namespace

void GraphicSliders::set(size_t index, double gain_db) {
  touched_ = index;
  gain_db = std::round(10 * std::clamp(gain_db, -kSliderRangeDb, kSliderRangeDb)) / 10;
  if (std::abs(gain_db - gains_db_[index]) < 0.01) return;
  Preset preset = editor_->preset();
  if (has_more_than_sliders(preset, gains_db_.size()))
    notices_.send(&Notices::inform,
                  std::string("The sliders now make this curve. Ctrl+Z brings its own bands back."));
  for (double& value : gains_db_)
    value = std::round(100 * std::clamp(value, -2 * kSliderRangeDb, 2 * kSliderRangeDb)) / 100;
  gains_db_[index] = gain_db;
  set_slider_gains(preset, gains_db_, shown_rate_hz_);
  shown_preset_ = preset;
  has_sent_ = true;
  editor_.send(&EqEditor::set_preset, preset);
}

void GraphicSliders::take_pointer(const Plot& plot, size_t count, double rate_hz) {
  const Preset& preset = editor_->preset();
  const bool is_outdated = !std::exchange(has_sent_, false) && preset != shown_preset_;
  if (count != frequencies_hz_.size() || is_outdated || rate_hz != shown_rate_hz_) {
    shown_preset_ = preset;
    shown_rate_hz_ = rate_hz;
    frequencies_hz_ = slider_frequencies_hz(count);
    gains_db_ = slider_gains_db(preset, count, shown_rate_hz_);
    touched_ = std::min(touched_, count - 1);
  }
  const ImGuiIO& io = ImGui::GetIO();
  hovered_.reset();
  const bool drags = plot.is_held() && plot.inner().contains(io.MouseClickedPos[0]);
  if (!plot.is_hovered() && !drags) return;
  const auto distance = [&](double hz) {
    return hz < shown_rate_hz_ / 2 ? std::abs(plot.x_of(hz) - io.MousePos.x) : 1e9F;
  };
  hovered_ = std::ranges::min_element(frequencies_hz_, {}, distance) - frequencies_hz_.begin();
  if (ImGui::IsMouseClicked(1)) set(*hovered_, 0);
  if (drags) set(*hovered_, plot.value_at_y(io.MousePos.y));
  if (io.MouseWheel != 0) set(*hovered_, gains_db_[*hovered_] + 0.5 * io.MouseWheel);
}

void GraphicSliders::draw(const Plot& plot) const {
  const Rect& inner = plot.inner();
  const float half_width = std::min(px(14), std::round(0.36F * inner.width() / frequencies_hz_.size()));
  const auto height_of = [&](double gain_db) {
    return std::round(std::clamp(plot.y_of(gain_db), inner.top, inner.bottom));
  };
  const ImU32 ink = editor_->is_bypassed() ? colour::kFaintText : colour::kAccent;
  for (size_t i = 0; i < frequencies_hz_.size() && frequencies_hz_[i] < shown_rate_hz_ / 2; ++i) {
    const float x = std::round(plot.x_of(frequencies_hz_[i]));
    if (x < inner.left - 1 || x > inner.right + 1) continue;
    fill({x - px(2), height_of(kSliderRangeDb), x + px(2), height_of(-kSliderRangeDb)},
         colour::faded(colour::kDimText, hovered_ == i ? 0.35F : 0.16F), px(2));
    const Rect knob{x - half_width, height_of(gains_db_[i]) - px(5), x + half_width,
                    height_of(gains_db_[i]) + px(5)};
    fill(knob, hovered_ == i ? ink : colour::kPanel, px(3));
    canvas().AddRect(knob.min(), knob.max(), ink, px(3), 0, exact_px(1.5F));
  }
  if (!hovered_) return;
  const std::string text = fmt::format("{:g} Hz  ·  {} dB", frequencies_hz_[*hovered_],
                                       number_label(gains_db_[*hovered_], 1, true));
  draw_tag(tag_area({plot.x_of(frequencies_hz_[*hovered_]), height_of(gains_db_[*hovered_]) - px(14)}, text,
                    inner),
           text);
}

void GraphicSliders::draw_panel() {
  if (gains_db_.empty()) return;
  panel::heading("Sliders");
  const auto label = [&](size_t i) { return fmt::format("{:g} Hz", frequencies_hz_[i]); };
  if (begin_menu(panel::labelled_row("Slider"), label(touched_), "The slider whose gain is below")) {
    for (size_t i = 0; i < frequencies_hz_.size(); ++i)
      touched_ = menu_item(label(i), i == touched_) ? i : touched_;
    end_menu();
  }
  if (double gain_db = gains_db_[touched_];
      panel::number("Gain", gain_db, {-kSliderRangeDb, kSliderRangeDb, "%.1f dB", 0.05},
                    "How much louder or softer the sound is there")) {
    set(touched_, gain_db);
  }
  paragraph("Drag a slider, or draw across several. A right click sets one to 0 dB.");
}

}  // namespace twiddle::ui
