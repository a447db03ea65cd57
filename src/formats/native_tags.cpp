#include "formats/native_tags.h"

#include <fcntl.h>

#include <algorithm>

#include "base/file_descriptor.h"

namespace twiddle {
namespace {

constexpr size_t kMostTagBytes = size_t{32} << 20;
constexpr size_t kFlacBlockHeaderBytes = 4;
constexpr size_t kFlacMagicAndStreamInfoBytes = 42;
constexpr char kFlacPadding = 1;
constexpr char kFlacComments = 4;
constexpr char kFlacPicture = 6;
constexpr int kFlacLastBlock = 0x80;

size_t big_endian(std::string_view bytes, int bits_each) {
  size_t value = 0;
  for (const unsigned char byte : bytes) value = value << bits_each | (byte & ((1U << bits_each) - 1));
  return value;
}

/// Calls `visit(type, offset, bytes)` on each block of the stream at `start`. Returns where they end.
template <class Visit>
size_t walk_flac_blocks(int descriptor, size_t start, const Visit& visit) {
  size_t offset = start + 4;
  for (bool is_last = false; !is_last && offset - start < kMostTagBytes;) {
    const std::string header = read_at(descriptor, offset, kFlacBlockHeaderBytes);
    if (header.size() < kFlacBlockHeaderBytes) break;
    const size_t bytes = kFlacBlockHeaderBytes + big_endian(header.substr(1), 8);
    visit(static_cast<char>(header[0] & ~kFlacLastBlock & 0xFF), offset, bytes);
    is_last = (header[0] & kFlacLastBlock) != 0;
    offset += bytes;
  }
  return offset;
}

}  // namespace

std::string id3_tag_of(const std::filesystem::path& path) {
  const FileDescriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  const std::string header = read_at(file.get(), 0, 10);
  if (header.size() < 10 || !header.starts_with("ID3")) return {};
  const bool has_footer = (header[5] & 0x10) != 0;
  const size_t bytes = header.size() * (has_footer ? 2 : 1) + big_endian(header.substr(6), 7);
  return bytes <= kMostTagBytes ? read_at(file.get(), 0, bytes) : "";
}

std::string flac_tag_blocks_of(const std::filesystem::path& path) {
  const FileDescriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  std::string blocks;
  if (read_at(file.get(), 0, 4) != "fLaC") return blocks;
  walk_flac_blocks(file.get(), 0, [&](char type, size_t offset, size_t bytes) {
    if (type != kFlacComments && type != kFlacPicture) return;
    if (const std::string rest = read_at(file.get(), offset + 1, bytes - 1); rest.size() == bytes - 1)
      (blocks += type) += rest;
  });
  return blocks;
}

size_t room_for_flac_tag_blocks(const std::string& blocks) {
  return blocks.size() + kFlacBlockHeaderBytes;
}

bool insert_flac_tag_blocks(int descriptor, const std::string& blocks) {
  const size_t start = room_for_flac_tag_blocks(blocks);
  const size_t sound_start = walk_flac_blocks(descriptor, start, [](char, size_t, size_t) {});
  std::string head = read_at(descriptor, start, kFlacMagicAndStreamInfoBytes);
  if (head.size() < kFlacMagicAndStreamInfoBytes) return false;
  head[4] = 0;  // The stream's description is no longer the last block.
  head += blocks;
  const size_t padding = sound_start - head.size() - kFlacBlockHeaderBytes;
  head += {static_cast<char>(kFlacPadding | kFlacLastBlock), static_cast<char>(padding >> 16),
           static_cast<char>(padding >> 8), static_cast<char>(padding)};
  head.resize(sound_start);
  return ::pwrite(descriptor, head.data(), head.size(), 0) == static_cast<ssize_t>(head.size());
}

}  // namespace twiddle
