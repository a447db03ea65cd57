#include "ui/level_meter.h"

#include <utility>

#include "dsp/units.h"
#include "plot/axis.h"
#include "ui/frame_wishes.h"
#include "ui/widgets.h"

namespace twiddle::ui {
namespace {

constexpr Axis kMeterLevelsDb{-60, 0};
constexpr double kLowestMeterReadingDb = -90;
constexpr double kNearClippingDb = -3;
constexpr double kClipLampSeconds = 3;

void draw_level_bar(Rect bar, double level_db) {
  fill(bar, colour::kControl, px(2));
  const float length = std::round(bar.width() * std::clamp<float>(kMeterLevelsDb.share_of(level_db), 0, 1));
  if (length > 0)
    fill(bar.cut_left(length), level_db > kNearClippingDb ? colour::kCaution : colour::kAccent, px(2));
}

}  // namespace

void LevelMeter::draw(Rect area, std::span<const double> peaks_db, uint64_t clip_count) {
  if (std::exchange(seen_clip_count_, clip_count) < clip_count)
    lit_until_seconds_ = ImGui::GetTime() + kClipLampSeconds;
  if (touch_area(area, "meter")) lit_until_seconds_ = 0;
  tooltip(
      "The source's peak level, from −60 to 0 dB. CLIP lights when the source or the equalized sound reaches "
      "full scale and distorts.");
  draw_lamp(area.cut_right(px(38)).with_height(px(18)));

  const double highest_db = peaks_db.empty() ? kSilenceDb : *std::ranges::max_element(peaks_db);
  area.cut_right(px(6));
  draw_text_in(area.cut_right(px(30)),
               highest_db > kLowestMeterReadingDb ? number_label(highest_db, 0) : "−∞",
               {Type::kSmall, colour::kDimText, Align::kRight});
  if (peaks_db.size() != 2) return draw_level_bar(area.with_height(px(6)), highest_db);
  Rect bars = area.with_height(px(12));
  draw_level_bar(bars.cut_top(px(5)), peaks_db[0]);
  draw_level_bar(bars.cut_bottom(px(5)), peaks_db[1]);
}

void LevelMeter::draw_lamp(const Rect& area) const {
  const bool is_lit = ImGui::GetTime() < lit_until_seconds_;
  if (is_lit) wish_for_frame_in(lit_until_seconds_ - ImGui::GetTime());
  fill(area, is_lit ? colour::kAlarm : colour::kControl, px(4));
  draw_text(area.centre(), "CLIP",
            {Type::kSmall, is_lit ? colour::kGround : colour::kFaintText, Align::kCentre});
}

}  // namespace twiddle::ui
