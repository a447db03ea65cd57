#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/command.h"
#include "eq/designer.h"
#include "formats/presets/preset_reader.h"

namespace twiddle::cli {

/// The flags that choose a preset and how it is applied.
struct EqOptions {
  std::vector<std::string> presets;  ///< In a row.
  std::optional<Phase> phase;
  PresetReading reading;
  bool no_headroom = false;

  Flag& declare_preset(Flags& flags);
  void declare_reading(Flags& flags);
  void declare_no_headroom(Flags& flags);

  /// The presets as they were typed, for messages.
  std::string name() const;

  /// Reads the presets, or with none gives a flat one.
  LoadedPreset read() const;

  /// The same, and prints the notes.
  LoadedPreset load() const;

  EqSettings settings_for(const Preset& loaded) const {
    return {loaded, phase.value_or(Phase::kMinimum), !no_headroom};
  }
};

constexpr const char* kLimiterWarning =
    "the sound would clip, so the limiter lowers it. Lower the preamp, or leave out --no-headroom.";

void print_notes(const LoadedPreset& loaded);

}  // namespace twiddle::cli
