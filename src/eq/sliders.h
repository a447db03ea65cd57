#pragma once

#include <span>
#include <vector>

#include "eq/preset.h"

// A graphic equalizer. Neighbouring bells overlap, so a bell's gain is not its slider's value: the gains
// are solved for, until the curve passes through every slider.
namespace twiddle {

/// The octaves for a count of 10, the third octaves for 31.
std::vector<double> slider_frequencies_hz(size_t count);

/// What the bands and curves that act on all channels come to at each slider.
std::vector<double> slider_gains_db(const Preset& preset, size_t count, double rate_hz);

/// Replaces those bands and curves.
void set_slider_gains(Preset& preset, std::span<const double> gains_db, double rate_hz);

/// Whether set_slider_gains() would replace anything but sliders.
bool has_more_than_sliders(const Preset& preset, size_t count);

}  // namespace twiddle
