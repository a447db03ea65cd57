#pragma once

#include <fcntl.h>

#include <cstdint>

namespace twiddle {

/// For a file that has grown: sends its finished part to the disk, and frees the cache of what has arrived.
/// The kernel then uses the same few pages again, which is cheaper than fresh ones and evicts nobody else's.
/// It waits for no write to end, so a failed one is still reported by fsync().
inline void write_behind(int descriptor, int64_t bytes_before, int64_t bytes_now) {
  constexpr int64_t kStepBytes = int64_t{2} << 20;
  const int64_t sent_bytes = bytes_before / kStepBytes * kStepBytes;
  const int64_t finished_bytes = bytes_now / kStepBytes * kStepBytes;
  if (finished_bytes == sent_bytes) return;
  ::sync_file_range(descriptor, sent_bytes, finished_bytes - sent_bytes, SYNC_FILE_RANGE_WRITE);
  if (sent_bytes > 0) ::posix_fadvise(descriptor, 0, sent_bytes, POSIX_FADV_DONTNEED);
}

}  // namespace twiddle
