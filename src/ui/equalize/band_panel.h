#pragma once

#include "model/eq_editor.h"
#include "model/link.h"

namespace twiddle::ui {

/// The selected band's type, values and switches.
/// "3  Bell, 1.2 kHz  ·  L"
std::string band_title(const Band& band, size_t index);

void draw_band_panel(Link<EqEditor> editor);

}  // namespace twiddle::ui
