#pragma once

#include <optional>
#include <span>
#include <vector>

namespace twiddle {

/// In pixels, with y running down.
struct LabelBox {
  float left = 0;
  float top = 0;
  float right = 0;
  float bottom = 0;

  bool overlaps(const LabelBox& other) const {
    return left < other.right && other.left < right && top < other.bottom && other.top < bottom;
  }
};

/// The point that a label names, and the label's size.
struct LabelWish {
  float x = 0;
  float y = 0;
  float width = 0;
  float height = 0;
};

/// Puts each label within `bounds`, as near to above its point as it can be while it covers no other label
/// and nothing that is `taken`, and keeps `gap` from every point. The first ones choose first; one that finds
/// no room gets nothing.
std::vector<std::optional<LabelBox>> place_labels(std::span<const LabelWish> wishes, const LabelBox& bounds,
                                                  float gap, std::vector<LabelBox> taken = {});

}  // namespace twiddle
