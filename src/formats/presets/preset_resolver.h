#pragma once

#include <string>
#include <vector>

#include "eq/designer.h"
#include "formats/presets/preset_reader.h"

namespace twiddle {

/// A preset with its conditions settled and its expressions worked out, so that no directive is left.
struct ResolvedPreset {
  Preset preset;
  std::vector<bool> is_step_idle;  ///< Of each step that it came from.
  std::vector<std::string> notes;
};

/// Throws std::runtime_error, naming the line. Lines with expressions may name files, which are read now,
/// unless they are among `held`.
ResolvedPreset resolve_preset(const Preset& preset, StreamFormat format, const std::string& device_name,
                              std::span<const Convolution> held = {}, bool opens_files = true);

/// Turns any preset into FIR filters for one stream. Not for the audio thread.
class StreamDesigner {
public:
  /// Throws std::runtime_error for a rate or a channel count past the limits.
  StreamDesigner(const SoundLayout& layout, EqDesigner::Use use)
      : layout_(layout), designer_(layout.rate_hz, layout.speakers, use) {}

  const SoundLayout& layout() const { return layout_; }

  /// Throws std::runtime_error.
  EqDesign design(EqSettings settings, const std::string& device_name = {});

private:
  SoundLayout layout_;
  EqDesigner designer_;
  std::vector<Convolution> held_;
};

}  // namespace twiddle
