#include "ui/fonts.h"

#include <imgui_internal.h>

#include <array>
#include <cmath>
#include <utility>

#include "plot/embedded.h"

namespace twiddle::ui {
namespace {

constexpr size_t kTypeCount = 5;
constexpr std::array<float, kTypeCount> kHeightsAt100{14, 16, 16, 26, 0};
constexpr float kTallestDisplayPixels = 420;

struct Atlas {
  std::array<ImFontGlyphRangesBuilder, kTypeCount> glyphs;
  std::array<ImVector<ImWchar>, kTypeCount> ranges;
  std::array<ImFont*, kTypeCount> fonts{};
  float scale = 0;
  float pixels_per_point = 0;
  float display_height = 32;
  float baked_display_height = 32;
  bool is_stale = true;
};

Atlas& atlas() {
  static Atlas instance;
  return instance;
}

ImFont* add_font(std::string_view file, float height, const ImWchar* ranges, bool merges) {
  ImFontConfig config;
  config.FontDataOwnedByAtlas = false;
  config.MergeMode = merges;
  config.OversampleH = height < 24 ? 2 : 1;
  config.RasterizerMultiply = height < 24 ? 1.15F : 1.0F;  // Thin light strokes look thinner on black.
  return ImGui::GetIO().Fonts->AddFontFromMemoryTTF(const_cast<char*>(file.data()),
                                                    static_cast<int>(file.size()), height, &config, ranges);
}

/// Gives all digits one width, so that changing numbers stand still.
void make_digits_tabular(ImFont& face) {
  const ImFontGlyph* zero = face.FindGlyphNoFallback('0');
  if (zero == nullptr) return;
  const float advance = zero->AdvanceX;
  for (ImFontGlyph& glyph : face.Glyphs) {
    if (glyph.Codepoint < '0' || glyph.Codepoint > '9') continue;
    const float shift = (advance - glyph.AdvanceX) / 2;
    glyph.X0 += shift;
    glyph.X1 += shift;
    glyph.AdvanceX = advance;
  }
  face.BuildLookupTable();
}

}  // namespace

ImFont* font(Type type) {
  return atlas().fonts[static_cast<size_t>(type)];
}

float line_height(Type type) {
  return type == Type::kDisplay ? atlas().display_height : font(type)->FontSize / atlas().pixels_per_point;
}

bool is_bold(Type type) {
  return type >= Type::kStrong;
}

float pixels_per_point() {
  return atlas().pixels_per_point;
}

void require_glyphs(Type type, std::string_view text) {
  ImFontGlyphRangesBuilder& glyphs = atlas().glyphs[static_cast<size_t>(type)];
  for (const char* at = text.data(); at < text.data() + text.size();) {
    unsigned code = 0;
    at += std::max(ImTextCharFromUtf8(&code, at, text.data() + text.size()), 1);
    if (code < ' ' || code > IM_UNICODE_CODEPOINT_MAX || glyphs.GetBit(code)) continue;
    glyphs.AddChar(static_cast<ImWchar>(code));
    atlas().is_stale = true;
  }
}

void require_display_height(float height) {
  Atlas& state = atlas();
  state.display_height = height;
  // In coarse steps, or resizing the window would rebuild the atlas on every frame.
  const float baked = std::min(std::exp2(std::ceil(3 * std::log2(height)) / 3),
                               kTallestDisplayPixels / state.pixels_per_point);
  if (std::exchange(state.baked_display_height, baked) != baked) state.is_stale = true;
}

bool update_fonts(float scale, float pixels_per_point) {
  Atlas& state = atlas();
  ImGuiIO& io = ImGui::GetIO();
  if (!state.is_stale && scale == state.scale && pixels_per_point == state.pixels_per_point &&
      !io.Fonts->Fonts.empty())
    return false;
  state.scale = scale;
  state.pixels_per_point = pixels_per_point;
  io.Fonts->Clear();
  for (size_t i = 0; i < kTypeCount; ++i) {
    const auto type = static_cast<Type>(i);
    if (type != Type::kDisplay) {
      for (ImWchar code = ' '; code <= '~'; ++code) state.glyphs[i].AddChar(code);
      state.glyphs[i].AddText("−…·♯♭¢±×");
    }
    state.glyphs[i].AddText(" ?.");
    state.ranges[i].clear();
    state.glyphs[i].BuildRanges(&state.ranges[i]);
    const float height = std::round(
        (type == Type::kDisplay ? state.baked_display_height : kHeightsAt100[i] * scale) * pixels_per_point);
    state.fonts[i] = add_font(is_bold(type) ? embedded::bold_font() : embedded::text_font(), height,
                              state.ranges[i].Data, false);
    add_font(embedded::symbol_font(), height, state.ranges[i].Data, true);
  }
  io.Fonts->Build();
  for (ImFont* face : state.fonts) make_digits_tabular(*face);
  io.FontDefault = font(Type::kBody);
  io.FontGlobalScale = 1 / pixels_per_point;
  state.is_stale = false;
  return true;
}

}  // namespace twiddle::ui
