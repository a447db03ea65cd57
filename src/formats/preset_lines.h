#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "eq/preset.h"

namespace twiddle {

/// What a line of a preset file stands for. Comments, titles and blank lines have none.
///
/// Taken in order, with those of included files in their place, the lines of one kind are the Preset's parts
/// of that kind, except that a steep cut takes several.
struct PresetLine {
  enum class Kind { kPreamp, kFilter, kCurve, kConvolution, kDelay, kChannel, kInclude, kNoEffect };

  Kind kind = Kind::kNoEffect;
  size_t index = 0;        ///< Among all the lines of its file, from 0.
  ChannelChoice channels;  ///< Those chosen once it is read.
  bool is_ambiguous_shelf = false;

  std::filesystem::path file;  ///< What an Include or a Convolution names, as an absolute path.
  std::string after_file;      ///< The comment that follows that name.
  std::string included_bytes;
  std::vector<PresetLine> included_lines;
};

}  // namespace twiddle
