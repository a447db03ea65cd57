#pragma once

#include "analysis/spectrum.h"
#include "cli/sound_source.h"

namespace twiddle::cli {

/// Reads the source to its end, and returns its average. Live sound is drawn meanwhile on a terminal.
Spectrum measure_spectrum(SoundSource& source, SpectrumOptions options);

}  // namespace twiddle::cli
