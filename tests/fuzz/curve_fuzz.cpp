#include <cstdint>
#include <cstdlib>
#include <stdexcept>

#include "formats/curves/curve_file.h"
#include "measure/curves.h"

/// Any bytes are refused with a message, or else give finite levels at rising frequencies.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t count) {
  twiddle::GainPoints points;
  try {
    points = twiddle::parse_curve_file({reinterpret_cast<const char*>(bytes), count}, "fuzz.txt");
  } catch (const std::runtime_error&) {
    return 0;
  }
  for (const twiddle::GainPoints& curve : {points, twiddle::power_mean({&points, 1})}) {
    double last_hz = 0;
    for (const twiddle::GainPoint& point : curve) {
      if (!(point.frequency_hz > last_hz) || !std::isfinite(point.gain_db)) std::abort();
      last_hz = point.frequency_hz;
    }
  }
  return 0;
}
