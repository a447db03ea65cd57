#include "formats/audio/audio_chunks.h"

#include <sys/stat.h>

#include <algorithm>
#include <cerrno>

#include "base/file_descriptor.h"
#include "base/output_file.h"

namespace twiddle {
namespace {

constexpr size_t kMostChunks = 1024;
constexpr int64_t kMostChunkBytes = int64_t{64} << 20;

/// Where RF64 keeps the sizes that need 64 bits.
constexpr int64_t kRf64FileSizeAt = 20;
constexpr int64_t kRf64SoundSizeAt = 28;

int64_t size_of_file(int descriptor) {
  struct stat status {};
  return ::fstat(descriptor, &status) == 0 ? status.st_size : 0;
}

}  // namespace

uint64_t big_endian(std::string_view bytes) {
  uint64_t value = 0;
  for (const unsigned char byte : bytes) value = value << 8 | byte;
  return value;
}

uint64_t little_endian(std::string_view bytes) {
  return big_endian(std::string(bytes.rbegin(), bytes.rend()));
}

std::string little_endian_bytes(uint64_t value, size_t count) {
  std::string bytes(count, '\0');
  for (size_t i = 0; i < count; ++i) bytes[i] = static_cast<char>(value >> (8 * i));
  return bytes;
}

std::string big_endian_bytes(uint64_t value, size_t count) {
  std::string bytes = little_endian_bytes(value, count);
  std::ranges::reverse(bytes);
  return bytes;
}

std::string chunk_bytes(ChunkFamily family, const Chunk& chunk) {
  const size_t size = chunk.body.size();
  std::string bytes = chunk.id;
  bytes += family == ChunkFamily::kWav ? little_endian_bytes(size, 4)
                                       : big_endian_bytes(size, family == ChunkFamily::kCaf ? 8 : 4);
  bytes += chunk.body;
  if (family != ChunkFamily::kCaf && size % 2 != 0) bytes += '\0';
  return bytes;
}

ChunkList::ChunkList(int descriptor, int64_t origin) : descriptor_(descriptor) {
  const std::string magic = read_at(descriptor, origin, 4);
  family_ = magic == "RIFF" || magic == "RF64" || magic == "BW64" ? ChunkFamily::kWav
            : magic == "FORM"                                     ? ChunkFamily::kAiff
            : magic == "caff"                                     ? ChunkFamily::kCaf
                                                                  : ChunkFamily::kNone;
  if (family_ == ChunkFamily::kNone) return;
  const bool is_caf = family_ == ChunkFamily::kCaf;
  const int64_t header_bytes = is_caf ? 12 : 8;
  const int64_t end = size_of_file(descriptor);
  for (int64_t at = origin + (is_caf ? 8 : 12); at + header_bytes <= end && places_.size() < kMostChunks;) {
    const std::string header = read_at(descriptor, at, header_bytes);
    const std::string id = header.substr(0, 4);
    if (id.size() < 4 || !std::ranges::all_of(id, [](char c) { return c >= ' ' && c <= '~'; })) break;
    uint64_t size =
        family_ == ChunkFamily::kWav ? little_endian(header.substr(4)) : big_endian(header.substr(4));
    if (id == "data" && find("ds64") != nullptr)
      size = little_endian(read_at(descriptor, origin + kRf64SoundSizeAt, 8));
    const int64_t body_at = at + header_bytes;
    if (size > static_cast<uint64_t>(end - body_at)) break;
    places_.push_back({id, at, body_at, static_cast<int64_t>(size)});
    at = body_at + places_.back().size;
    // Some programs forget the padding.
    if (!is_caf && size % 2 != 0 && read_at(descriptor, at, 1)[0] == '\0') ++at;
  }
}

const ChunkList::Place* ChunkList::find(std::string_view id) const {
  const auto found = std::ranges::find(places_, id, &Place::id);
  return found == places_.end() ? nullptr : &*found;
}

std::string ChunkList::body(const Place* place) const {
  return place == nullptr || place->size > kMostChunkBytes
             ? ""
             : read_at(descriptor_, place->body_at, place->size);
}

bool add_chunks(int descriptor, std::string_view before, std::string_view after) {
  if (before.empty() && after.empty()) return true;
  const auto origin = static_cast<int64_t>(before.size());
  const ChunkList chunks(descriptor, origin);
  const ChunkList::Place* sound = chunks.sound();
  errno = EIO;
  if (sound == nullptr) return false;
  int64_t end = sound->body_at + sound->size;
  if (chunks.family() != ChunkFamily::kCaf) end += sound->size % 2;
  const uint64_t size = end + after.size() - 8;
  std::string head = read_at(descriptor, origin, sound->header_at - origin);
  if (head.starts_with("RF64")) head.replace(kRf64FileSizeAt, 8, little_endian_bytes(size, 8));
  if (head.starts_with("RIFF")) head.replace(4, 4, little_endian_bytes(size, 4));
  if (head.starts_with("FORM")) head.replace(4, 4, big_endian_bytes(size, 4));
  return write_at(descriptor, 0, head.append(before)) && write_at(descriptor, end, after);
}

}  // namespace twiddle
