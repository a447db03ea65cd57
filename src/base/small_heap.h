#pragma once

#include <malloc.h>

namespace twiddle {

/// For a process that runs all day. glibc would keep the large blocks of each finished design for later, in
/// every thread's arena, which doubles the memory in use.
inline void return_large_blocks_at_once() {
#ifdef M_MMAP_THRESHOLD
  constexpr int kLargeBytes = 64 * 1024;
  mallopt(M_MMAP_THRESHOLD, kLargeBytes);
#endif
}

}  // namespace twiddle
