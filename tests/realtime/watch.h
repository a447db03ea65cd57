#pragma once

#include <cstddef>
#include <functional>

namespace twiddle::test {

struct Offences {
  size_t allocations = 0;  ///< And frees.
  size_t locks = 0;

  size_t total() const { return allocations + locks; }
};

/// Runs `work`, and counts what it does on this thread that the audio thread must never do. This program
/// replaces malloc and the locks of pthread, so it sees into libraries too.
Offences watch(const std::function<void()>& work);

}  // namespace twiddle::test
