#pragma once

#include "model/eq_editor.h"
#include "model/link.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// "3  Bell, 1.2 kHz  ·  L"
std::string band_title(const Band& band, size_t index);

/// Mute, solo and remove, while a band is selected.
void draw_band_switches(Rect row, Link<EqEditor> editor);

/// The list of bands, and the selected one's channel.
void draw_band_panel(Link<EqEditor> editor);

}  // namespace twiddle::ui
