#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "dsp/channels.h"
#include "fft/buffers.h"

namespace twiddle {

/// Cuts a stream that arrives in any pieces into overlapping frames, one for each channel.
class SlidingFrames {
public:
  struct Shape {
    size_t channels = 1;
    size_t length = 0;
    size_t hop = 0;              ///< At most the length.
    size_t leading_silence = 0;  ///< Supposed before the stream; less than the length.
  };

  explicit SlidingFrames(Shape shape)
      : shape_(shape),
        buffers_(shape.channels, AlignedVector<float>(shape.length + std::max(shape.length, kLeastSpare))),
        end_(shape.leading_silence) {}

  /// Calls `on_frame()` for each frame that `interleaved` completes.
  template <class OnFrame>
  void push(std::span<const float> interleaved, const OnFrame& on_frame) {
    while (!interleaved.empty()) {
      if (start_ + shape_.length > buffers_[0].size()) move_to_front();
      const size_t count = std::min(interleaved.size() / shape_.channels, start_ + shape_.length - end_);
      for (size_t c = 0; c < shape_.channels; ++c) {
        extract_channel(interleaved.first(count * shape_.channels), shape_.channels, c,
                        std::span(buffers_[c]).subspan(end_));
      }
      interleaved = interleaved.subspan(count * shape_.channels);
      end_ += count;
      if (end_ == start_ + shape_.length) {
        on_frame();
        start_ += shape_.hop;
      }
    }
  }

  /// Within `on_frame`, the whole frame; at other times, as much of the next one as has arrived.
  std::span<const float> channel(size_t index) const {
    return std::span(buffers_[index]).subspan(start_, end_ - start_);
  }

  const Shape& shape() const { return shape_; }

private:
  static constexpr size_t kLeastSpare = 8192;

  void move_to_front() {
    for (AlignedVector<float>& buffer : buffers_)
      std::copy(buffer.begin() + start_, buffer.begin() + end_, buffer.begin());
    end_ -= start_;
    start_ = 0;
  }

  Shape shape_;
  std::vector<AlignedVector<float>> buffers_;
  size_t start_ = 0;
  size_t end_;
};

}  // namespace twiddle
