#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "eq/preset.h"
#include "formats/preset_lines.h"

namespace twiddle {

/// Equalizer APO's text, which reads back as the same sound to the last digit. Impulse responses within
/// `folder` are named relative to it; with no folder, by their whole path.
std::string preset_text(const Preset& preset, const std::filesystem::path& folder = {});

/// The line for a part, or for one biquad of a steep cut.
struct PartLine {
  PresetLine::Kind kind = PresetLine::Kind::kNoEffect;
  ChannelChoice channels;
  std::string text;  ///< Of a filter, what follows "Filter 1: ".
};

/// The pieces of preset_text(): its lines but for comments and channels, and then those.
std::vector<PartLine> part_lines(const Preset& preset, const std::filesystem::path& folder);
std::vector<std::string> comment_lines(const std::string& comment);
std::string channel_line(const ChannelChoice& channels);

}  // namespace twiddle
