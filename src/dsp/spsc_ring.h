#pragma once

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

namespace twiddle {

/// A queue between exactly one producer thread and one consumer thread. Every method is wait-free.
template <class T>
class SpscRing {
  static_assert(std::is_trivially_copyable_v<T>);
  static_assert(std::atomic<size_t>::is_always_lock_free);

public:
  /// The capacity is rounded up to a power of two.
  explicit SpscRing(size_t least_capacity) : slots_(std::bit_ceil(least_capacity)) {}

  size_t capacity() const noexcept { return slots_.size(); }

  /// Producer.
  size_t writable() const noexcept {
    return capacity() - (written_.load(std::memory_order_relaxed) - read_.load(std::memory_order_acquire));
  }

  /// Producer. Writes all or nothing, so that frames stay whole.
  bool try_write(std::span<const T> items) noexcept {
    if (items.size() > writable()) return false;
    const size_t position = written_.load(std::memory_order_relaxed);
    const size_t start = position & (capacity() - 1);
    const size_t before_wrap = std::min(items.size(), capacity() - start);
    std::copy_n(items.begin(), before_wrap, slots_.begin() + start);
    std::copy(items.begin() + before_wrap, items.end(), slots_.begin());
    written_.store(position + items.size(), std::memory_order_release);
    return true;
  }

  /// Consumer.
  size_t readable() const noexcept {
    return written_.load(std::memory_order_acquire) - read_.load(std::memory_order_relaxed);
  }

  /// Consumer. Returns how many items it read.
  size_t read(std::span<T> items) noexcept {
    const size_t count = std::min(items.size(), readable());
    const size_t position = read_.load(std::memory_order_relaxed);
    const size_t start = position & (capacity() - 1);
    const size_t before_wrap = std::min(count, capacity() - start);
    std::copy_n(slots_.begin() + start, before_wrap, items.begin());
    if (count > before_wrap) std::copy_n(slots_.begin(), count - before_wrap, items.begin() + before_wrap);
    read_.store(position + count, std::memory_order_release);
    return count;
  }

  /// Consumer. Drops up to `count` of the oldest items.
  void skip(size_t count) noexcept {
    read_.store(read_.load(std::memory_order_relaxed) + std::min(count, readable()),
                std::memory_order_release);
  }

private:
  std::vector<T> slots_;
  // Counts that only grow, each on a cache line of its own so that the threads do not contend.
  alignas(64) std::atomic<size_t> written_{0};
  alignas(64) std::atomic<size_t> read_{0};
};

}  // namespace twiddle
