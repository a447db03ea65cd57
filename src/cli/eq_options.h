#pragma once

#include <optional>
#include <string>

#include "cli/command.h"
#include "eq/designer.h"
#include "formats/preset_reader.h"

namespace twiddle::cli {

/// The flags that choose a preset and how it is applied.
struct EqOptions {
  std::string preset;
  std::optional<Phase> phase;
  ShelfReading shelves = ShelfReading::kCorner;
  bool no_headroom = false;

  Flag& declare_preset(Flags& flags);
  void declare_reading(Flags& flags);
  void declare_no_headroom(Flags& flags);

  /// Reads the preset, or with none gives a flat one, and prints its notes.
  LoadedPreset load() const;

  EqSettings settings_for(const Preset& loaded) const {
    return {loaded, phase.value_or(Phase::kMinimum), !no_headroom};
  }
};

void print_notes(const LoadedPreset& loaded);

}  // namespace twiddle::cli
