#pragma once

#include <complex>
#include <cstddef>
#include <new>
#include <vector>

namespace twiddle {

using Complex = std::complex<float>;

constexpr size_t kComplexPerCacheLine = 8;

/// Fresh memory faults in page by page, which costs a large plan more than all its arithmetic.
void map_pages_at_once(void* memory, size_t bytes) noexcept;

/// Starts every buffer on a cache line: the kernels take any address, but run fastest on these.
template <class T>
struct CacheLineAllocator {
  using value_type = T;
  static constexpr std::align_val_t kAlignment{64};

  CacheLineAllocator() = default;
  template <class U>
  explicit CacheLineAllocator(const CacheLineAllocator<U>& /*other*/) noexcept {}

  T* allocate(size_t count) {
    void* memory = ::operator new(count * sizeof(T), kAlignment);
    map_pages_at_once(memory, count * sizeof(T));
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, size_t /*count*/) noexcept { ::operator delete(memory, kAlignment); }
  bool operator==(const CacheLineAllocator&) const = default;
};

template <class T>
using AlignedVector = std::vector<T, CacheLineAllocator<T>>;

}  // namespace twiddle
