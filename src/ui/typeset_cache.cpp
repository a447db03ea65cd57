#include "ui/typeset_cache.h"

#include <epoxy/gl.h>

#include <map>
#include <tuple>
#include <utility>

#include "ui/frame_wishes.h"
#include "ui/theme.h"

namespace twiddle::ui {

struct LabelTexture {
  GLuint name = 0;
  Rect pixels;  ///< From the label's corner.
  bool is_used = false;
};

struct TypesetLabel::Entry {
  TypesetText text;
  std::map<std::tuple<ImU32, int, int>, LabelTexture> textures;  ///< By ink, and the columns in view.
  bool is_used = false;
};

namespace {

LabelTexture upload_label(const TypesetText::Image& image) {
  LabelTexture texture;
  texture.pixels = {static_cast<float>(image.left), static_cast<float>(image.top),
                    static_cast<float>(image.left + image.width),
                    static_cast<float>(image.top + image.height)};
  glGenTextures(1, &texture.name);
  glBindTexture(GL_TEXTURE_2D, texture.name);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, image.width, image.height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
               image.pixels.data());
  wish_for_redraw();  // It may have the name and the size of one that is gone.
  return texture;
}

std::map<std::pair<std::string, TypesetText::Style>, TypesetLabel::Entry> label_entries;

}  // namespace

TypesetLabel::TypesetLabel(std::string_view text, Type type, TypesetText::Overflow overflow,
                           float most_width) {
  const TypesetText::Style style{std::round(line_height(type) * pixels_per_point()), is_bold(type), overflow,
                                 static_cast<int>(std::ceil(most_width * pixels_per_point()))};
  const std::pair key{std::string(text), style};
  auto found = label_entries.find(key);
  if (found == label_entries.end()) found = label_entries.emplace(key, Entry{.text = {text, style}}).first;
  entry_ = &found->second;
  entry_->is_used = true;
}

const TypesetText& TypesetLabel::text() const {
  return entry_->text;
}

ImVec2 TypesetLabel::size() const {
  return {text().width() / pixels_per_point(), static_cast<float>(text().height()) / pixels_per_point()};
}

void TypesetLabel::draw(ImVec2 corner, ImU32 colour) const {
  if (!ImGui::IsRectVisible(corner, {corner.x + size().x, corner.y + size().y})) return;
  const float density = pixels_per_point();
  const ImVec2 origin{std::round(corner.x * density), std::round(corner.y * density)};
  // A line that is being typed can be wider than any texture.
  const auto left = static_cast<int>(-origin.x);
  const int right = left + static_cast<int>(ImGui::GetIO().DisplaySize.x * density);
  LabelTexture& texture = entry_->textures[{colour & ~IM_COL32_A_MASK, left, right}];
  if (texture.name == 0) {
    const auto part = [colour](int shift) { return static_cast<uint8_t>(colour >> shift); };
    texture = upload_label(
        text().render({part(IM_COL32_R_SHIFT), part(IM_COL32_G_SHIFT), part(IM_COL32_B_SHIFT)}, left, right));
  }
  texture.is_used = true;
  const auto point_at = [&](ImVec2 pixel) {
    return ImVec2{(origin.x + pixel.x) / density, (origin.y + pixel.y) / density};
  };
  // A pointer or a number, by ImGui's version.
  const auto id = ImTextureID(uintptr_t{texture.name});  // NOLINT
  canvas().AddImage(id, point_at(texture.pixels.min()), point_at(texture.pixels.max()), {0, 0}, {1, 1},
                    colour | ~IM_COL32_A_MASK);
}

void forget_unused_labels() {
  for (auto& [key, entry] : label_entries) {
    for (auto& [look, texture] : entry.textures) {
      if (std::exchange(texture.is_used, false)) continue;
      glDeleteTextures(1, &texture.name);
      texture.name = 0;
    }
    std::erase_if(entry.textures, [](const auto& item) { return item.second.name == 0; });
  }
  std::erase_if(label_entries, [](const auto& item) { return !item.second.is_used; });
  for (auto& [key, entry] : label_entries) entry.is_used = false;
}

}  // namespace twiddle::ui
