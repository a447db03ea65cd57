#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "eq/preset.h"

namespace twiddle {

/// What a line of a preset file stands for. Comments, titles and blank lines have none.
///
/// Taken in order, with those of included files in their place, the lines of kind kStep are the Preset's
/// steps, except that a steep cut takes several.
struct PresetLine {
  enum class Kind { kStep, kChannel, kInclude, kNoEffect };

  Kind kind = Kind::kNoEffect;
  size_t index = 0;         ///< Among all the lines of its file, from 0.
  bool is_implied = false;  ///< A step that no line spells out. It comes before the line of its index.
  ChannelChoice channels;   ///< Those that it acts on, or chooses.
  bool is_filter = false;
  bool is_anchored = false;  ///< A deferred line whose file is named from its own folder.
  bool is_ambiguous_shelf = false;

  std::filesystem::path file;  ///< What an Include or a Convolution names, as an absolute path.
  std::string after_file;      ///< The comment that follows that name.
  std::string included_bytes;
  std::vector<PresetLine> included_lines;
};

}  // namespace twiddle
