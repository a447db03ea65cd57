#pragma once

#include <imgui.h>

#include <string_view>

#include "plot/typeset_text.h"
#include "ui/fonts.h"

// Text that needs_typesetting() is drawn as a texture, which is kept for as long as each frame uses it.
namespace twiddle::ui {

/// Such text, for this frame. Lengths are in ImGui's points.
class TypesetLabel {
public:
  TypesetLabel(std::string_view text, Type type,
               TypesetText::Overflow overflow = TypesetText::Overflow::kRunsOn, float most_width = 0);

  ImVec2 size() const;
  void draw(ImVec2 corner, ImU32 colour) const;

  /// Its lengths are in pixels.
  const TypesetText& text() const;

  struct Entry;

private:
  Entry* entry_;
};

/// Between frames.
void forget_unused_labels();

}  // namespace twiddle::ui
