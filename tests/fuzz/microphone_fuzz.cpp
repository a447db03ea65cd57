#include <cstdint>
#include <cstdlib>
#include <stdexcept>

#include "formats/curves/microphone_file.h"

/// Any bytes are refused with a message, or else give a finite response.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t count) {
  try {
    const twiddle::GainPoints points =
        twiddle::parse_microphone_file({reinterpret_cast<const char*>(bytes), count}, "fuzz.txt");
    if (!std::isfinite(twiddle::gain_db_at(points, 1000))) std::abort();
  } catch (const std::runtime_error&) {
    return 0;
  }
  return 0;
}
