#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

// WAV, AIFF and CAF are all a row of named chunks. libsndfile passes over most of them.
namespace twiddle {

enum class ChunkFamily { kNone, kWav, kAiff, kCaf };

uint64_t little_endian(std::string_view bytes);
uint64_t big_endian(std::string_view bytes);
std::string little_endian_bytes(uint64_t value, size_t count);
std::string big_endian_bytes(uint64_t value, size_t count);

struct Chunk {
  std::string id;
  std::string body;
};

/// With its header and padding.
std::string chunk_bytes(ChunkFamily family, const Chunk& chunk);

/// The chunks of an open file, which must outlive this. A file of another kind has none.
class ChunkList {
public:
  struct Place {
    std::string id;
    int64_t header_at = 0;
    int64_t body_at = 0;
    int64_t size = 0;
  };

  /// The file proper begins at `origin`.
  explicit ChunkList(int descriptor, int64_t origin = 0);

  ChunkFamily family() const { return family_; }
  const std::vector<Place>& all() const { return places_; }

  /// Null if there is none.
  const Place* find(std::string_view id) const;
  const Place* sound() const { return find(family_ == ChunkFamily::kAiff ? "SSND" : "data"); }

  /// Empty if there is none, or if it is too large to be a description.
  std::string body(const Place* place) const;
  std::string body(std::string_view id) const { return body(find(id)); }

private:
  int descriptor_;
  ChunkFamily family_ = ChunkFamily::kNone;
  std::vector<Place> places_;
};

/// Rewrites a file that begins after room for `before`, so that it begins at once, has those chunks before
/// its sound, and has `after` at its end. Returns false, with errno set, if it fails.
bool add_chunks(int descriptor, std::string_view before, std::string_view after);

}  // namespace twiddle
