#pragma once

#include <string>
#include <vector>

#include "eq/preset.h"

// The bands of a preset as its user sees them, and changes to them that leave the other steps' meaning alone.
namespace twiddle {

/// What the two channels share, and how they differ.
const ChannelChoice& middle_channel();
const ChannelChoice& side_channel();

/// The places among the steps of all bands but those inside effects.
std::vector<size_t> band_places(const Preset& preset);

/// False where a condition chooses them, or where the band acts on a virtual channel of the preset's own.
bool can_choose_channels(const Preset& preset, size_t place);

/// Also adds or removes the Copy steps that middle and side need.
void replace_band(Preset& preset, size_t place, const Band& band);
void remove_band(Preset& preset, size_t place);

/// Whether the step is one of those Copy steps.
bool serves_middle_and_side(const Step& step);

/// "L R" or "Middle". Empty for all.
std::string channels_label(const ChannelChoice& channels);

}  // namespace twiddle
