#include "ui/measure/measure_view.h"

#include <fmt/core.h>

#include "ui/measure/measure_panel.h"
#include "ui/measure/placement.h"
#include "ui/widgets.h"

namespace twiddle::ui {
namespace {

constexpr ImU32 kTargetInk = colour::kDimText;
constexpr ImU32 kFittedEqInk = IM_COL32(150, 140, 255, 255);

void draw_absence(const Rect& area, std::string_view text) {
  draw_text_in(area.inset(px(16), 0), text, {.colour = colour::kDimText, .align = Align::kCentre});
}

}  // namespace

const SpeakerFit* MeasureView::shown_side() const {
  const std::vector<SpeakerFit>& sides = links_.fit.speakers();
  return sides.empty() ? nullptr : &sides[std::min(speaker_, sides.size() - 1)];
}

const PlacedTake* MeasureView::shown_take() const {
  const SpeakerFit* side = shown_side();
  for (const PlacedTake& placed : links_.measurements->current().takes) {
    const bool is_of_side = side == nullptr || !placed.speaker || placed.speaker == side->speaker;
    if (!placed.is_check && is_of_side && placed.seat == seat_.value_or(placed.seat)) return &placed;
  }
  return nullptr;
}

void MeasureView::draw(const Rect& area) {
  const std::vector<size_t> seats = links_.measurements->seats();
  if (seat_ && std::ranges::count(seats, *seat_) == 0) seat_.reset();
  const bool has_verdict = links_.correction->verdict().has_value();
  if (std::exchange(had_verdict_, has_verdict) != has_verdict && (has_verdict || page_ == Page::kCheck))
    page_ = has_verdict ? Page::kCheck : Page::kResponse;

  Rect rest = area;
  draw_guide(rest.cut_bottom(px(kGuideHeight)), links_, draft_.window.view);
  if (seats.empty()) return draw_placement(rest);
  draw_toolbar(rest.cut_top(px(48)).inset(px(16), 0).with_height(px(kControlHeight)));
  rest.cut_right(px(24));
  rest.cut_bottom(px(8));
  draw_page(rest);
}

void MeasureView::draw_panel() {
  draw_measure_panel(links_, draft_, seat_, shown_take());
}

void MeasureView::draw_toolbar(Rect area) {
  constexpr std::array<Named<Page>, 5> kPages{{
      {Page::kResponse, "How loud each pitch arrives, and what the correction makes of that", "Response"},
      {Page::kCheck, "As measured without the correction and with it", "Check"},
      {Page::kImpulse, "A click, as it arrives: first straight, then by each wall", "Impulse"},
      {Page::kDecay, "How long the room rings. No equalizer mends that.", "Decay"},
      {Page::kDistortion, "The overtones that the speaker adds", "Distortion"},
  }};
  const auto tab = [](const Rect& place, const char* label, const char* tip, bool is_chosen) {
    return button(place, label, tip, is_chosen ? Look::kOn : Look::kQuiet);
  };
  for (const Named<Page>& page : kPages) {
    if (page.value == Page::kCheck && !had_verdict_) continue;
    if (tab(area.cut_left(button_width(page.label) - px(6)), page.label, page.key, page_ == page.value))
      page_ = page.value;
    area.cut_left(px(4));
  }
  if ((page_ == Page::kCheck ? links_.correction->verdict()->speakers.size() : links_.fit.speakers().size()) <
      2)
    return;
  if (tab(area.cut_right(px(52)), "Right", "Show the right speaker", speaker_ == 1)) speaker_ = 1;
  area.cut_right(px(4));
  if (tab(area.cut_right(px(44)), "Left", "Show the left speaker", speaker_ == 0)) speaker_ = 0;
}

void MeasureView::draw_page(const Rect& area) {
  if (page_ == Page::kResponse || page_ == Page::kCheck) {
    const SpeakerFit* side = shown_side();
    if (side == nullptr)
      return draw_absence(area, links_.fit.problem().empty() ? "" : "No correction can be fitted.");
    return page_ == Page::kCheck ? draw_check(area, *side) : draw_response(area, *side);
  }
  const PlacedTake* placed = shown_take();
  if (placed == nullptr) return draw_absence(area, "That seat was not measured on this side.");
  if (placed->take->impulse_response.empty())
    return draw_absence(area, "A curve from a file holds only levels.");
  if (page_ == Page::kImpulse) impulse_.draw(area, *placed->take);
  if (page_ == Page::kDecay) decay_.draw(area, placed->take);
  if (page_ == Page::kDistortion) draw_distortion(area, *placed->take);
  const bool is_doubtful = !placed->take->doubts.empty();
  draw_text({area.left + px(64), area.top + px(20)},
            fmt::format("Seat {}{}", placed->seat, is_doubtful ? ": a doubtful take" : ""),
            {Type::kSmall, is_doubtful ? colour::kCaution : colour::kDimText});
}

void MeasureView::draw_response(const Rect& area, const SpeakerFit& side) {
  std::vector<NamedCurve> curves{{"EQ", &side.eq, {colour::faded(kFittedEqInk, 0.9F), 1.5F, 0.4F}}};
  for (const SeatCurve& seat : side.seats) {
    if (side.seats.size() > 1 && seat.seat != seat_)
      curves.push_back({"", &seat.levels, {colour::faded(colour::kText, 0.3F), 1}});
  }
  curves.push_back({"Target", &side.target, {kTargetInk, 1.5F}, true});
  curves.push_back({side.seats.size() > 1 ? "Mean" : "Measured", &side.mean, {colour::kText, 2}});
  curves.push_back({"Predicted", &side.predicted, {colour::kAccent, 2}});
  for (const SeatCurve& seat : side.seats) {
    if (side.seats.size() > 1 && seat.seat == seat_)
      curves.push_back({fmt::format("Seat {}", seat.seat), &seat.levels, {colour::kCaution, 1.5F}});
  }
  levels_.draw(area, curves, "dB", draft_.tune, {side.fit.low_hz, side.fit.high_hz});
}

void MeasureView::draw_check(const Rect& area, const SpeakerFit& side) {
  const std::vector<SpeakerCheck>& checks = links_.correction->verdict()->speakers;
  const SpeakerCheck& check = checks[std::min(speaker_, checks.size() - 1)];
  levels_.draw(area,
               {{"Target", &side.target, {kTargetInk, 1.5F}, true},
                {"Before", &check.before, {colour::faded(colour::kText, 0.6F), 1.5F}},
                {"After", &check.after, {colour::kAccent, 2.5F}}},
               "dB", draft_.tune, {side.fit.low_hz, side.fit.high_hz});
}

void MeasureView::draw_distortion(const Rect& area, const Take& take) {
  GainPoints percent;
  GainPoints noise_percent;
  for (const ResponseRow& row : take.rows) {
    if (row.thd_percent) percent.push_back({row.frequency_hz, *row.thd_percent});
    if (row.level_db && row.noise_db)
      noise_percent.push_back({row.frequency_hz, 100 * db_to_amplitude(*row.noise_db - *row.level_db)});
  }
  if (percent.empty()) return draw_absence(area, "This take shows no distortion over its noise.");
  distortion_.draw(
      area, {{"Noise", &noise_percent, {colour::kFaintText, 1}}, {"THD", &percent, {colour::kAccent, 2}}},
      "%", draft_.tune);
}

}  // namespace twiddle::ui
