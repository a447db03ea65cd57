#include "fft/buffers.h"

#include <sys/mman.h>

#include <memory>

namespace twiddle {

void map_pages_at_once([[maybe_unused]] void* memory, [[maybe_unused]] size_t bytes) noexcept {
#ifdef MADV_POPULATE_WRITE
  constexpr size_t kPageBytes = 4096;
  constexpr size_t kWorthwhileBytes = 32 * kPageBytes;
  // Only a hint: a kernel that refuses it maps the pages as they are touched.
  if (std::align(kPageBytes, kWorthwhileBytes, memory, bytes) != nullptr)
    ::madvise(memory, bytes, MADV_POPULATE_WRITE);
#endif
}

}  // namespace twiddle
