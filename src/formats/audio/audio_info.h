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

/// The highest sample that so many bits hold.
constexpr float full_scale_of_bits(int bits) {
  return bits < 2 || bits > 24 ? 1.0F : 1 - 1.0F / static_cast<float>(1 << (bits - 1));
}

constexpr float full_scale_of(SampleFormat format) {
  return format == SampleFormat::kMuLaw  ? 32124.0F / 32768
         : format == SampleFormat::kALaw ? 32256.0F / 32768
                                         : full_scale_of_bits(integer_bits(format));
}

struct AudioInfo {
  StreamFormat format;
  Speakers speakers;
  SampleFormat sample_format = SampleFormat::kFloat;
  std::optional<uint64_t> expected_frames;  ///< For progress only: headers can be wrong.
  std::map<std::string, std::string> tags;  ///< By lower-case name: title, artist, album…
  float full_scale = 1;  ///< The highest sample of the file's own format, which may have 12 or 20 bits.
};

}  // namespace twiddle
