#pragma once

#include <string>
#include <string_view>

#include "ui/widgets.h"

// Controls that take typing.
namespace twiddle::ui {

struct NumberRange {
  double least = 0;
  double most = 1;
  const char* format = "%.1f";  ///< As for printf, with the unit.
  double step = 0.1;            ///< For a pixel of dragging; on a proportional scale, a fraction.
  bool proportional = false;
};

/// Drag it, or click it and type whatever parse_typed_number() takes. Returns whether the value changed.
bool number_field(const Rect& area, double& value, NumberRange range, std::string_view tip);

/// Between frames. What has been typed counts in the next, as if Enter were pressed.
void end_typing();

/// Returns whether Enter was pressed.
bool text_field(const Rect& area, std::string& text, std::string_view tip);

}  // namespace twiddle::ui
