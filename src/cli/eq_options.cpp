#include "cli/eq_options.h"

#include "cli/console.h"
#include "formats/built_in_presets.h"

namespace twiddle::cli {

Flag& EqOptions::declare_preset(Flags& flags) {
  std::vector<std::string> names;
  for (const BuiltInPreset& built_in : built_in_presets()) names.push_back(built_in.name);
  Flag& flag = flags.text(
      {"--preset", "P", "A file from Equalizer APO, AutoEq or REW; or " + Flags::list_of(names)}, preset);
  flag.choices = names;
  return flag;
}

void EqOptions::declare_reading(Flags& flags) {
  flags.choice({"--phase", "KIND", "Minimum has no delay; linear keeps the waveform"}, phase, kPhases);
  flags.choice({"--shelves", "KIND", "What Fc means in LS and HS lines with a Q"}, shelves, kShelfReadings);
}

void EqOptions::declare_no_headroom(Flags& flags) {
  flags.toggle("--no-headroom", "Do not lower the gain where the curve rises over 0 dB", no_headroom);
}

LoadedPreset EqOptions::load() const {
  if (preset.empty()) return {};
  LoadedPreset loaded = read_preset_or_built_in(preset, {.shelves = shelves});
  print_notes(loaded);
  return loaded;
}

void print_notes(const LoadedPreset& loaded) {
  for (const std::string& text : loaded.notes) note(text);
  if (!loaded.ambiguous_shelf.empty() && loaded.reading.shelves == ShelfReading::kCorner) {
    note(loaded.ambiguous_shelf +
         ": the Fc of LS and HS is read as the shelf's corner, as in Equalizer APO. "
         "AutoEq meant its centre until May 2023; for that, add --shelves centre.");
  }
}

}  // namespace twiddle::cli
