#include "ui/equalize/band_card.h"

#include <imgui_internal.h>

#include <utility>

#include "ui/equalize/band_look.h"
#include "ui/equalize/band_panel.h"
#include "ui/fields.h"
#include "ui/menu.h"
#include "ui/widgets.h"

namespace twiddle::ui {
namespace {

constexpr std::array<Named<int>, 9> kCutSlopes{{
    {1, "6", "6 dB/oct"},
    {2, "12", "12 dB/oct"},
    {4, "24", "24 dB/oct"},
    {6, "36", "36 dB/oct"},
    {8, "48", "48 dB/oct"},
    {10, "60", "60 dB/oct"},
    {12, "72", "72 dB/oct"},
    {14, "84", "84 dB/oct"},
    {16, "96", "96 dB/oct"},
}};

/// Below, above, right and left, and then further below and above.
constexpr std::array<std::pair<float, float>, 8> kCardSides{
    {{0, 1}, {0, -1}, {1, 0}, {-1, 0}, {0, 2}, {0, -2}, {0, 3}, {0, -3}}};

Rect card_beside(ImVec2 handle, size_t side, const Rect& room) {
  const ImVec2 size{px(256), px(68)};
  const float gap = px(20);
  const auto [across, down] = kCardSides[side];
  const float left = handle.x - size.x / 2 + across * (size.x / 2 + gap);
  const float top = handle.y - size.y / 2 + down * (size.y / 2 + gap);
  const ImVec2 corner{std::round(std::max(room.left, std::min(left, room.right - size.x))),
                      std::round(std::max(room.top, std::min(top, room.bottom - size.y)))};
  return {corner.x, corner.y, corner.x + size.x, corner.y + size.y};
}

bool covers_handle(const Rect& card, ImVec2 handle) {
  return card.inset(-px(12), -px(12)).contains(handle);
}

/// The first that covers fewest handles. It prefers the side away from the zero line, where the curve is not.
size_t best_card_side(ImVec2 own, const HandleLayout& layout, const Rect& room, float zero_y) {
  size_t best = 0;
  size_t least_cost = SIZE_MAX;
  for (size_t turn = 0; turn < kCardSides.size(); ++turn) {
    const size_t side = own.y < zero_y ? turn ^ 1 : turn;
    const Rect card = card_beside(own, side, room);
    if (covers_handle(card, own)) continue;
    const size_t cost = std::ranges::count_if(layout.handles(), [&](const HandleLayout::Handle& other) {
      return covers_handle(card, other.centre);
    });
    if (cost >= least_cost) continue;
    least_cost = cost;
    best = side;
  }
  return best;
}

void draw_card_values(Rect row, Band& band) {
  number_field(row.cut_left(px(80)), band.frequency_hz, {1, 96000, "%.5g Hz", 0.004, true},
               "Where the band acts. Drag, or click to type.");
  row.cut_left(px(4));
  if (has_gain(band.type)) {
    number_field(row.cut_left(px(80)), band.gain_db, {-60, 60, "%+.1f dB", 0.05},
                 "How much louder or softer. Drag, or click to type.");
    row.cut_left(px(4));
  }
  if (is_cut(band.type)) {
    if (choice_menu(row.cut_left(band.cut_order == 2 ? px(100) : row.width()), band.cut_order, kCutSlopes,
                    "How fast the sound falls away beyond the frequency")) {
      band.q = kButterworthQ;
      band.width_octaves.reset();
    }
    if (row.width() < 1) return;
    row.cut_left(px(4));
  }
  if (double q = band.nominal_q();
      number_field(row, q, {0.02, 200, "Q %.3g", 0.006, true},
                   "Higher is narrower. The wheel over the band changes it too.")) {
    band.q = q;
    band.width_octaves.reset();
  }
}

}  // namespace

void BandCard::draw(const Rect& room, const HandleLayout& layout, float zero_y, bool follows_drag) {
  const std::optional<size_t> index = editor_->selected();
  const HandleLayout::Handle* handle = index ? layout.of_band(*index) : nullptr;
  const bool is_new = std::exchange(band_, index) != index;
  if (handle == nullptr) return;

  // It must not run from the pointer while its own controls move the handle.
  const bool is_in_use = !follows_drag && (area_.contains(ImGui::GetMousePos()) || ImGui::IsAnyItemActive() ||
                                           ImGui::IsPopupOpen(ImGuiID{}, ImGuiPopupFlags_AnyPopup));
  if (is_new || !is_in_use) {
    if (is_new || !follows_drag || covers_handle(card_beside(handle->centre, side_, room), handle->centre))
      side_ = best_card_side(handle->centre, layout, room, zero_y);
    area_ = card_beside(handle->centre, side_, room);
  }
  const ImVec2 tie{std::clamp(handle->centre.x, area_.left + px(8), area_.right - px(8)),
                   std::clamp(handle->centre.y, area_.top, area_.bottom)};
  const float length = std::hypot(tie.x - handle->centre.x, tie.y - handle->centre.y);
  if (length > HandleLayout::radius())
    canvas().AddLine(ImLerp(handle->centre, tie, HandleLayout::radius() / length), tie,
                     colour::faded(band_colour(*index), 0.55F), px(1));

  // A child window, so that its controls win over the plot beneath.
  ImGui::SetCursorScreenPos(area_.min());
  ImGui::BeginChild("band", area_.size(), false,
                    ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  ImGui::PushID(static_cast<int>(*index));  // What is typed for one band must not land in the next.
  fill(area_, colour::faded(colour::kPanel, 0.96F), px(8));
  canvas().AddRect(area_.min(), area_.max(), colour::faded(band_colour(*index), 0.55F), px(8));
  Rect inside = area_.inset(px(6), px(6));
  Rect top = inside.cut_top(px(kControlHeight));
  const Band before = *editor_->selected_band();
  Band band = before;
  if (FilterType type = band.type;
      choice_menu(top.cut_left(px(112)), type, kFilterTypes,
                  "A bell changes one region, a shelf all above or below, and a cut removes that."))
    band.set_type(type);
  draw_card_values(inside.cut_bottom(px(kControlHeight)), band);
  if (band != before) editor_.send(&EqEditor::set_band, *index, band);
  top.cut_left(px(4));
  draw_band_switches(top, editor_);
  ImGui::PopID();
  ImGui::EndChild();
}

}  // namespace twiddle::ui
