#pragma once

#include <memory>

#include "cli/sound_source.h"

namespace twiddle::cli {

/// A device's sound. It keeps its first format, and goes on after the device was away. Throws
/// std::runtime_error if the device does not start.
std::unique_ptr<SoundSource> open_input_source(const SourceOptions& options);

}  // namespace twiddle::cli
