#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "formats/presets/preset_reader.h"
#include "formats/presets/preset_writer.h"

namespace twiddle {

/// What becomes of one line.
struct LineChange {
  std::vector<PartLine> added_before;
  bool is_deleted = false;
  std::optional<std::string> text;  ///< As in a PartLine.
  const Step* step = nullptr;       ///< What that text stands for.
  std::optional<ChannelChoice> channels;
  std::vector<PartLine> added_after;
};

struct PresetChanges {
  std::map<const PresetLine*, LineChange> by_line;  ///< Only the lines that change.
  std::vector<PartLine> added_at_end;
  std::map<const PresetLine*, PartLine> as_read;  ///< Each line of a step, in the words of the writer.
};

/// The fewest changes to `original.lines` that make them read as `edited`, sparing included files where it
/// can. They point into both presets. New lines name files from `folder`. `respells_shelves` also changes
/// every ambiguous shelf.
PresetChanges changes_between(const LoadedPreset& original, const Preset& edited,
                              const std::filesystem::path& folder, bool respells_shelves);

}  // namespace twiddle
