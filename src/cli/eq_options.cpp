#include "cli/eq_options.h"

#include <fmt/format.h>

#include "cli/console.h"
#include "formats/presets/built_in_presets.h"

namespace twiddle::cli {

Flag& EqOptions::declare_preset(Flags& flags) {
  std::vector<std::string> names;
  for (const BuiltInPreset& built_in : built_in_presets()) names.push_back(built_in.name);
  Flag& flag = flags.add({"--preset", "P",
                          fmt::format("A file from Equalizer APO, AutoEq or REW; an impulse response; or {}. "
                                      "Several go in a row.",
                                      Flags::list_of(names))},
                         [this](const std::string& typed) { presets.push_back(typed); });
  flag.repeats = true;
  flag.choices = names;
  return flag;
}

void EqOptions::declare_reading(Flags& flags) {
  flags.choice({"--phase", "KIND", "Minimum has no delay; linear keeps the waveform"}, phase, kPhases);
  flags.choice({"--shelves", "KIND", "What Fc means in LS and HS lines with a Q"}, reading.shelves,
               kShelfReadings);
  flags.text(
      {"--device", "NAME", "What the preset's Device lines are matched against, if not the output's name"},
      reading.device_name);
  flags.toggle("--skip-plugins", "Leave out the preset's VSTPlugin lines", reading.skips_plugins);
}

void EqOptions::declare_no_headroom(Flags& flags) {
  flags.toggle("--no-headroom", "Do not lower the gain where the curve rises over 0 dB", no_headroom);
}

std::string EqOptions::name() const {
  return fmt::format("{}", fmt::join(presets, " + "));
}

LoadedPreset EqOptions::read() const {
  return name().empty() ? LoadedPreset{} : read_presets(presets, reading);
}

LoadedPreset EqOptions::load() const {
  LoadedPreset loaded = read();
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
