#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "dsp/channels.h"
#include "dsp/units.h"

namespace twiddle {

enum class SampleFormat { kInt8, kInt16, kInt24, kInt32, kFloat, kDouble, kMuLaw, kALaw, kLossy };

/// The bits of an integer format once decoded, or 0.
constexpr int integer_bits(SampleFormat format) {
  switch (format) {
    case SampleFormat::kInt8: return 8;
    case SampleFormat::kMuLaw:
    case SampleFormat::kALaw:
    case SampleFormat::kInt16: return 16;
    case SampleFormat::kInt24: return 24;
    case SampleFormat::kInt32: return 32;
    default: return 0;
  }
}

struct AudioInfo {
  StreamFormat format;
  Speakers speakers;
  SampleFormat sample_format = SampleFormat::kFloat;
  std::optional<uint64_t> expected_frames;  ///< For progress only: headers can be wrong.
  std::map<std::string, std::string> tags;  ///< By lower-case name: title, artist, album…
};

}  // namespace twiddle
