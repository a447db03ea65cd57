#include "ui/banners.h"

#include "ui/widgets.h"

namespace twiddle::ui {
namespace {

constexpr size_t kMostBanners = 3;

enum class BannerReply { kNone, kAction, kDismissed };

/// Draws above `room.bottom`, and moves that up.
BannerReply draw_banner(Rect& room, const Notice& notice, bool can_dismiss) {
  const std::string text = capitalised(notice.text);
  const float action_width = notice.action ? button_width(notice.action_label) + px(8) : 0;
  const float extras = px(32) + px(can_dismiss ? 36 : 16) + action_width;
  const float wrap_width = std::min(room.width(), px(720)) - extras;
  const ImVec2 text_size = wrapped_size(text, wrap_width);
  const float half_width = std::round((text_size.x + extras) / 2);
  Rect area = room.cut_bottom(std::max(text_size.y + px(20), px(36)));
  area = {std::round(area.centre().x) - half_width, area.top, std::round(area.centre().x) + half_width,
          area.bottom};
  room.cut_bottom(px(8));

  // A child window, so that its buttons win over the plot beneath.
  ImGui::SetCursorScreenPos(area.min());
  ImGui::BeginChild(static_cast<ImGuiID>(area.top) + 1, area.size(), false,
                    ImGuiWindowFlags_NoScrollbar | (can_dismiss ? 0 : ImGuiWindowFlags_NoInputs));
  const ImU32 ink = notice.is_trouble ? colour::kCaution : colour::kAccent;
  fill(area, colour::faded(colour::kControl, 0.97F), px(8));
  canvas().AddRect(area.min(), area.max(), colour::faded(ink, 0.45F), px(8));
  draw_text(area.cut_left(px(32)).centre(), notice.is_trouble ? "!" : "i",
            {Type::kStrong, ink, Align::kCentre});
  draw_wrapped({area.left, std::round(area.centre().y - text_size.y / 2)}, wrap_width, text);
  BannerReply reply = BannerReply::kNone;
  area = area.inset(px(4), 0).with_height(px(kControlHeight));
  if (can_dismiss && icon_button(area.cut_right(px(28)), Icon::kClose, "Dismiss"))
    reply = BannerReply::kDismissed;
  if (notice.action && button(area.cut_right(action_width - px(8)), notice.action_label, "", Look::kOn))
    reply = BannerReply::kAction;
  ImGui::EndChild();
  return reply;
}

}  // namespace

void draw_banners(const Rect& area, const std::string& trouble, Link<Notices> notices) {
  Rect room = area.inset(px(24), px(40));  // Clear of the axis.
  if (!trouble.empty()) draw_banner(room, {.text = trouble, .is_trouble = true}, false);
  const std::vector<Notice>& current = notices->current();
  for (size_t i = current.size(); i-- > 0 && current.size() - i <= kMostBanners;) {
    const BannerReply reply = draw_banner(room, current[i], true);
    if (reply != BannerReply::kNone)
      notices.send(reply == BannerReply::kAction ? &Notices::act_on : &Notices::dismiss, current[i].text);
  }
}

}  // namespace twiddle::ui
