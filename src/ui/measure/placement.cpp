#include "ui/measure/placement.h"

#include <array>
#include <utility>

#include "dsp/units.h"
#include "ui/text.h"

namespace twiddle::ui {
namespace {

void draw_loudspeaker(ImVec2 centre, float unit) {
  const Rect box{centre.x - 7 * unit, centre.y - 11 * unit, centre.x + 7 * unit, centre.y + 11 * unit};
  fill(box, colour::kControl, 2 * unit);
  canvas().AddRect(box.min(), box.max(), colour::kFaintText, 2 * unit, 0, px(1));
  canvas().AddCircle({centre.x, centre.y + 3.5F * unit}, 4.2F * unit, colour::kDimText, 32, px(1.5F));
  canvas().AddCircle({centre.x, centre.y - 6 * unit}, 1.8F * unit, colour::kDimText, 20, px(1.5F));
}

void draw_room_picture(const Rect& area) {
  const float unit = area.height() / 100;
  const ImVec2 seat{area.centre().x, area.top + 76 * unit};
  for (const float side : {-1.0F, 1.0F}) {
    const ImVec2 speaker{seat.x + side * 58 * unit, area.top + 16 * unit};
    const float bearing = std::atan2(seat.y - speaker.y, seat.x - speaker.x);
    for (int ring = 0; ring < 4; ++ring) {
      canvas().PathArcTo(speaker, (22.0F + 12 * ring) * unit, bearing - 0.3F, bearing + 0.3F, 16);
      canvas().PathStroke(colour::faded(colour::kAccent, 0.55F - 0.12F * ring), 0, px(1.5F));
    }
    draw_loudspeaker(speaker, unit);
  }
  fill({seat.x - 22 * unit, seat.y - 6 * unit, seat.x + 22 * unit, seat.y + 22 * unit}, colour::kPanel,
       5 * unit);
  fill({seat.x - 22 * unit, seat.y + 15 * unit, seat.x + 22 * unit, seat.y + 23 * unit}, colour::kControl,
       4 * unit);
  fill({seat.x - 2.5F * unit, seat.y - 10 * unit, seat.x + 2.5F * unit, seat.y + unit}, colour::kAccent,
       2.5F * unit);
  canvas().PathArcTo({seat.x, seat.y - 2 * unit}, 5 * unit, 0, static_cast<float>(kPi), 16);
  canvas().PathStroke(colour::kAccent, 0, px(1.5F));
  canvas().AddLine({seat.x, seat.y + 3 * unit}, {seat.x, seat.y + 9 * unit}, colour::kAccent, px(1.5F));
}

}  // namespace

void draw_placement(const Rect& area) {
  constexpr std::array<std::pair<const char*, ImU32>, 2> kLines{{
      {"Hold it at ear height, away from your body and the seat's back, and pointing between the speakers. A "
       "stand is best. The room should be quiet.",
       colour::kDimText},
      {"A built-in microphone is good for the bass at best. With one, correct only up to 300 Hz.",
       colour::kCaution},
  }};
  const float width = std::min(area.width() - px(48), px(560));
  float text_height = px(48);
  for (const auto& [text, ink] : kLines) text_height += wrapped_size(text, width).y + px(8);
  const float picture_height = std::clamp(area.height() - text_height - px(48), px(40), px(280));
  Rect column = area.inset((area.width() - width) / 2, 0).with_height(picture_height + text_height);
  draw_room_picture(column.cut_top(picture_height));
  column.cut_top(px(16));
  draw_text_in(column.cut_top(px(32)), "Put the microphone where you listen", {Type::kTitle});
  for (const auto& [text, ink] : kLines)
    draw_wrapped(column.cut_top(wrapped_size(text, width).y + px(8)).min(), width, text, {.colour = ink});
}

}  // namespace twiddle::ui
