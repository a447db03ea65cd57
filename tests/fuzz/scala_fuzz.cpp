#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <stdexcept>

#include "formats/scala.h"
#include "tuner/tuning.h"

/// Any bytes are refused with a message, or else give a target for A4.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t count) {
  twiddle::Tuning tuning;
  try {
    tuning.scale = twiddle::parse_scala({reinterpret_cast<const char*>(bytes), count}, "fuzz.scl");
  } catch (const std::runtime_error&) {
    return 0;
  }
  if (!(std::abs(tuning.nearest_target(440).frequency_hz - 440) < 1e-3)) std::abort();
  return 0;
}
