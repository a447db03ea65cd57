#include "engine/route.h"

namespace twiddle {
namespace {

/// Buffer sizes are counted at this rate, so that they mean the same delay on any device.
constexpr double kBufferRateHz = 48000;
constexpr size_t kUsualBufferFrames = 1024;

/// Someone who hears themselves needs little delay more than safety from a busy computer.
constexpr size_t kMonitorBufferFrames = 480;

/// Each buffer wakes three threads. With this many, a dragged band is still heard within some 60 ms.
constexpr size_t kFileBufferFrames = 2048;

}  // namespace

double Route::buffer_seconds() const {
  if (source == Source::kFile) return buffer_frames.value_or(kFileBufferFrames) / kBufferRateHz;
  return buffer_frames.value_or(passes_live_sound() ? kMonitorBufferFrames : kUsualBufferFrames) /
         kBufferRateHz;
}

}  // namespace twiddle
