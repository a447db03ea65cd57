#pragma once

#include <atomic>
#include <chrono>
#include <span>

#include "dsp/demo_signal.h"
#include "dsp/spsc_ring.h"
#include "dsp/units.h"

namespace twiddle {

/// Live sound for one reader.
class Feed {
public:
  virtual ~Feed() = default;
  virtual StreamFormat format() const = 0;

  /// Takes what has arrived, in whole frames, and never waits. Returns the count of samples.
  virtual size_t read(std::span<float> frames) = 0;

  /// How often sound was lost because the reader fell behind.
  virtual uint64_t overruns() const { return 0; }
};

/// Carries sound away from the audio thread.
class Tap final : public Feed {
public:
  explicit Tap(StreamFormat format, double seconds = 2)
      : format_(format), ring_(format.frames_in(seconds) * format.channels) {}

  /// Audio thread, wait-free. What does not fit is dropped and counted.
  void write(std::span<const float> frames) noexcept {
    const bool fits = ring_.try_write(frames);
    if (!fits && !overrunning_) overruns_.fetch_add(1, std::memory_order_relaxed);
    overrunning_ = !fits;
  }

  StreamFormat format() const override { return format_; }
  size_t read(std::span<float> frames) noexcept override {
    return ring_.read(frames.first(frames.size() / format_.channels * format_.channels));
  }
  uint64_t overruns() const override { return overruns_; }

  /// Reader, wait-free.
  size_t waiting_frames() const noexcept { return ring_.readable() / format_.channels; }
  void skip_frames(size_t count) noexcept { ring_.skip(count * format_.channels); }

private:
  StreamFormat format_;
  SpscRing<float> ring_;
  std::atomic<uint64_t> overruns_{0};
  bool overrunning_ = false;
};

/// The demo signal, at the pace of the wall clock.
class DemoFeed final : public Feed {
public:
  StreamFormat format() const override { return DemoSignal::kFormat; }

  size_t read(std::span<float> frames) override {
    const size_t due =
        format().frames_in(std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count());
    const size_t count = std::min(frames.size(), due - frames_read_);
    signal_.render(frames.first(count));
    frames_read_ += count;
    return count;
  }

private:
  DemoSignal signal_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  size_t frames_read_ = 0;
};

}  // namespace twiddle
