#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "piano/piano.h"

// A piano as TOML, of version 1.
namespace twiddle {

constexpr size_t kMostPianoFileBytes = size_t{1} << 20;

/// The curve is kept with what it was made from, so that it stays the same in any later release.
struct StoredPiano {
  Piano piano;
  PianoCurve curve;
  bool operator==(const StoredPiano&) const = default;
};

std::string piano_text(const StoredPiano& stored);

/// Whole, or it throws: NewerSettings for a later version, and else std::runtime_error.
StoredPiano parse_piano(std::string_view bytes);

/// The same, but it throws std::runtime_error, naming the file.
StoredPiano read_piano(const std::filesystem::path& path);

}  // namespace twiddle
