#pragma once

#include <cstddef>
#include <optional>

#include "repair/selection.h"

namespace twiddle {

/// What is heard of a selection in one track of the queue.
struct Listening {
  size_t track = 0;
  std::optional<Selection> selection;
  SoundPart part = SoundPart::kWhole;
  bool loops = false;  ///< At the end of its span, play goes on from the start of that.
  bool operator==(const Listening&) const = default;
};

}  // namespace twiddle
