#pragma once

#include "model/link.h"
#include "model/sound_control.h"

namespace twiddle::ui {

/// The switch that plays the input through the equalizer, where the source is one that can be.
void draw_monitor_switch(Link<SoundControl> sound);

void draw_output_picker(Link<SoundControl> sound, std::string_view label, std::string_view tip);

/// The channel, the output, the buffer and the window's scale.
void draw_device_panel(Link<SoundControl> sound, std::optional<size_t>& channel, int& scale_percent);

}  // namespace twiddle::ui
