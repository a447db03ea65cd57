#pragma once

#include <cstdint>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace twiddle {

/// While it lives, this thread treats denormal numbers as zero. A decaying tail would otherwise slow
/// the arithmetic a hundredfold just when the music is quietest.
class FlushDenormals {
public:
  FlushDenormals() noexcept : saved_(read_mode()) { write_mode(saved_ | kFlushBits); }
  ~FlushDenormals() { write_mode(saved_); }
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;

private:
#if defined(__x86_64__)
  static constexpr uint64_t kFlushBits = 0x8040;  // MXCSR: flush to zero, denormals are zero.
  static uint64_t read_mode() noexcept {
    return _mm_getcsr();
  }
  static void write_mode(uint64_t mode) noexcept {
    _mm_setcsr(static_cast<unsigned>(mode));
  }
#elif defined(__aarch64__)
  static constexpr uint64_t kFlushBits = 1U << 24;  // FPCR.FZ
  static uint64_t read_mode() noexcept {
    uint64_t mode = 0;
    asm volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
  }
  static void write_mode(uint64_t mode) noexcept {
    asm volatile("msr fpcr, %0" : : "r"(mode));
  }
#else
  static constexpr uint64_t kFlushBits = 0;
  static uint64_t read_mode() noexcept {
    return 0;
  }
  static void write_mode(uint64_t /*mode*/) noexcept {}
#endif

  uint64_t saved_;
};

}  // namespace twiddle
