#include "cli/eq_options.h"

#include "cli/console.h"

namespace twiddle::cli {

Flag& EqOptions::declare_preset(Flags& flags) {
  return flags.text({"--preset", "P", "A preset file from Equalizer APO, AutoEq or REW"}, preset);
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
  LoadedPreset loaded = read_preset(preset, {.shelves = shelves});
  for (const std::string& text : loaded.notes) note(text);
  if (loaded.has_ambiguous_shelves && shelves == ShelfReading::kCorner)
    note("for AutoEq's old reading, add --shelves centre");
  return loaded;
}

}  // namespace twiddle::cli
