#include "ui/tune/tuner_face.h"

#include <fmt/core.h>

#include "ui/plot.h"

namespace twiddle::ui {
namespace {

constexpr double kNeedleRangeCents = 50;

ImU32 state_colour(const TunerState& tuner) {
  if (!tuner.has_reading()) return colour::kFaintText;
  return colour::faded(tuner.is_in_tune() ? colour::kAccent : colour::kCaution,
                       tuner.is_sounding() ? 1.0F : 0.6F);
}

/// From -1 to 1. The scale is wider near the middle, where the tuning is decided.
float needle_share(double cents) {
  return static_cast<float>(std::asinh(std::clamp(cents, -kNeedleRangeCents, kNeedleRangeCents) / 10) /
                            std::asinh(kNeedleRangeCents / 10));
}

void draw_arrow(ImVec2 centre, float size, float direction, ImU32 ink) {
  const ImVec2 tip{centre.x, centre.y - direction * size * 0.6F};
  canvas().AddTriangleFilled(tip, {centre.x + direction * size * 0.7F, centre.y + direction * size * 0.5F},
                             {centre.x - direction * size * 0.7F, centre.y + direction * size * 0.5F}, ink);
}

std::string words_for(const TunerState& tuner, Spelling spelling) {
  if (!tuner.has_reading() || !tuner.target()) return std::string(advice_for(tuner.hindrance));
  if (tuner.is_in_tune()) return "In tune";
  const std::string way = tuner.cents() < 0 ? "Tune up" : "Tune down";
  return tuner.far_note() ? way + " to " + name_note(tuner.target()->note, spelling).shown() : way;
}

}  // namespace

void draw_note(Rect area, const TunerState& tuner, Spelling spelling) {
  const Rect advice = area.cut_bottom(px(32));
  const ImVec2 centre = area.centre();
  const ImU32 ink = state_colour(tuner);
  draw_text_in(advice, words_for(tuner, spelling),
               {Type::kTitle, tuner.is_sounding() ? ink : colour::kDimText, Align::kCentre});
  const float height = std::max(std::min(area.height() * 1.1F, area.width() * 0.36F), px(24));
  require_display_height(height);
  require_glyphs(Type::kDisplay,
                 spelling >= Spelling::kSolfegeSharps ? "DoReMiFaSlL♯♭012345678" : "ABCDEFG♯♭012345678");
  if (!tuner.target()) {
    fill({centre.x - height / 5, centre.y - height / 50, centre.x + height / 5, centre.y + height / 50},
         colour::kControlHovered, height / 50);
    return;
  }
  const NoteName name = name_note(tuner.far_note().value_or(*tuner.target()).note, spelling);
  const ImU32 letter_ink = tuner.is_sounding() && !tuner.is_in_tune() ? colour::kText : ink;
  const Rect letter = draw_text(centre, name.letter, {Type::kDisplay, letter_ink, Align::kCentre});
  const auto beside = [&](const std::string& text, float share, float drop) {
    require_glyphs(Type::kDisplay, text);
    canvas().AddText(font(Type::kDisplay), share * height,
                     {letter.right + height / 40, letter.top + drop * height}, letter_ink, text.c_str());
  };
  beside(name.sign(), 0.42F, 0.1F);
  beside(std::to_string(name.octave), 0.3F, 0.56F);
  if (!tuner.has_reading()) return;

  const float reach = std::max(area.width() * 0.33F, letter.width() / 2 + height * 0.45F);
  const ImVec2 mark{centre.x - reach, centre.y};
  if (tuner.is_in_tune()) {
    const float size = height / 7;
    const std::array<ImVec2, 3> tick{{{mark.x - size, mark.y},
                                      {mark.x - size / 3, mark.y + size * 0.7F},
                                      {mark.x + size, mark.y - size * 0.8F}}};
    canvas().AddPolyline(tick.data(), tick.size(), ink, 0, size / 3);
  } else {
    draw_arrow(mark, height / 4.5F, tuner.cents() < 0 ? 1 : -1, ink);
  }
  const ImVec2 numbers{centre.x + reach, centre.y};
  draw_text({numbers.x, numbers.y - px(12)}, number_label(tuner.cents(), 1, true) + " ¢",
            {Type::kTitle, ink, Align::kCentre});
  draw_text({numbers.x, numbers.y + px(14)}, fmt::format("{:.2f} Hz", tuner.frequency_hz()),
            {Type::kBody, colour::kDimText, Align::kCentre});
  if (tuner.vibrato) {
    draw_text({numbers.x, numbers.y + px(36)},
              vibrato_label(tuner.vibrato->rate_hz, tuner.vibrato->width_cents),
              {Type::kBody, colour::kDimText, Align::kCentre});
  }
}

void draw_needle(Rect area, const TunerState& tuner, double tolerance_cents) {
  const Rect labels = area.cut_bottom(px(20));
  const auto x_of = [&](double cents) {
    return area.centre().x + needle_share(cents) * (area.width() / 2 - px(8));
  };
  fill({x_of(-tolerance_cents), area.top, x_of(tolerance_cents), area.bottom},
       colour::faded(colour::kAccent, tuner.is_in_tune() ? 0.3F : 0.1F), px(4));
  for (int cents = -50; cents <= 50; ++cents) {
    const int size = std::abs(cents);
    if (size > 10 && size % 5 != 0) continue;
    const bool is_major = size == 5 || (size % 10 == 0 && size != 40);
    const float x = std::round(x_of(cents));
    const float length = area.height() * (size == 0 ? 1.0F : is_major ? 0.5F : 0.25F);
    fill({x, area.bottom - length, x + px(1), area.bottom}, is_major ? colour::kDimText : colour::kFaintText);
    if (is_major)
      draw_text({x, labels.centre().y + px(2)}, number_label(cents, 0, true),
                {Type::kSmall, colour::kDimText, Align::kCentre});
  }
  if (!tuner.has_reading()) return;
  const float x = x_of(tuner.cents());
  fill({x - px(8), area.top - px(4), x + px(8), area.bottom + px(2)},
       colour::faded(state_colour(tuner), 0.18F), px(8));
  fill({x - px(3), area.top, x + px(3), area.bottom}, state_colour(tuner), px(3));
}

void draw_strobe(const Rect& area, const TunerState& tuner) {
  fill(area, colour::kPanel, px(6));
  const Rect inside = area.inset(px(4), px(4));
  const ClipTo clip(inside);
  const double target_hz = tuner.target() ? tuner.target()->frequency_hz : 440;
  // Each band runs at a multiple of the phase that gives the same drift for the same cents on any note.
  const double multiple = std::exp2(std::round(std::log2(330 / target_hz)));
  for (int band = 0; band < 2; ++band) {
    const double speed = multiple * (band == 0 ? 1 : 4);
    const float period = inside.width() / (band == 0 ? 6 : 24);
    const double stripes_per_second = speed * target_hz * std::abs(std::exp2(tuner.cents() / 1200) - 1);
    // Too fast for the eye and the screen, it blurs as a real disc does, and so never seems to run backward.
    const float contrast =
        tuner.is_sounding() ? std::clamp<float>(1.6 - stripes_per_second / 8, 0, 1) : 0.12F;
    const float top = inside.top + band * (inside.height() + px(2)) / 2;
    const float bottom = top + (inside.height() - px(2)) / 2;
    const ImU32 bright =
        colour::faded(state_colour(tuner), (tuner.is_sounding() ? 0.45F : 0.2F) + 0.45F * contrast);
    const ImU32 dark =
        colour::faded(state_colour(tuner), tuner.is_sounding() ? 0.45F - 0.42F * contrast : 0.08F);
    const double turns = speed * tuner.strobe_turns;
    for (float x = inside.left + period * static_cast<float>(turns - std::floor(turns) - 1); x < inside.right;
         x += period) {
      const std::array<std::pair<float, ImU32>, 5> stops{
          {{0.0F, dark}, {0.12F, bright}, {0.5F, bright}, {0.62F, dark}, {1.0F, dark}}};
      for (size_t i = 0; i + 1 < stops.size(); ++i) {
        canvas().AddRectFilledMultiColor({x + period * stops[i].first, top},
                                         {x + period * stops[i + 1].first, bottom}, stops[i].second,
                                         stops[i + 1].second, stops[i + 1].second, stops[i].second);
      }
    }
  }
}

std::string vibrato_label(double rate_hz, double width_cents) {
  return fmt::format("Vibrato {:.1f} Hz, ±{:.0f}¢", rate_hz, width_cents);
}

void draw_note_tile(Rect area, std::string_view name, TileState state) {
  fill(area,
       state.is_done      ? colour::faded(colour::kAccent, 0.16F)
       : state.is_hovered ? colour::kControlHovered
                          : colour::kControl,
       px(8));
  if (state.is_current) canvas().AddRect(area.min(), area.max(), colour::kText, px(8), 0, px(2));
  const Type type = area.height() >= px(40) && area.width() > px(78) ? Type::kTitle : Type::kStrong;
  if (state.is_done)
    draw_icon(Icon::kCheck, area.cut_right(px(22)).cut_left(px(12)).centre(), colour::kAccent);
  draw_text_in(area, name, {type, state.is_done ? colour::kAccent : colour::kText, Align::kCentre});
}

}  // namespace twiddle::ui
