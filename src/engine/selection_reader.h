#pragma once

#include <stdexcept>
#include <vector>

#include "formats/audio/audio_reader.h"
#include "repair/isolator.h"

namespace twiddle {

/// Reads a stretch of a file through an Isolator. Its methods throw std::runtime_error.
template <class File>
class SelectionReader {
public:
  /// `file` must outlive it, and not have been read yet unless `must_seek`.
  SelectionReader(File& file, Isolator isolator, FrameSpan stretch, bool must_seek = false)
      : file_(file),
        isolator_(std::move(isolator)),
        channels_(file.info().format.channels),
        start_(stretch.start),
        frame_(stretch.start),
        end_(stretch.end),
        held_start_(isolator_.needed_for(frame_).start) {
    if (must_seek || held_start_ > 0) file_.seek(held_start_);
  }

  /// Of the next read().
  int64_t frame() const { return frame_; }

  /// No frames at the end of the stretch or of the file. Valid until the next call.
  Isolator::Part read() {
    if (frame_ >= end_) return {};
    hold(isolator_.needed_for(frame_));
    Isolator::Part part = isolator_.isolate({held_, held_start_, has_file_ended_}, frame_);
    const int64_t count = std::min<int64_t>(part.frames.size() / channels_, end_ - frame_);
    part.frames = part.frames.first(count * channels_);
    frame_ += count;
    return part;
  }

  std::optional<double> share_done() const {
    const int64_t end = std::min<int64_t>(end_, file_.info().expected_frames.value_or(end_));
    if (end == INT64_MAX || end <= start_) return std::nullopt;
    return std::min(static_cast<double>(frame_ - start_) / (end - start_), 1.0);
  }

  /// After the last read().
  void require_sound() const {
    if (frame_ == start_) throw std::runtime_error("the selection holds no sound of " + file_.name());
  }

private:
  void hold(FrameSpan needed) {
    const size_t spent = std::min<size_t>((needed.start - held_start_) * channels_, held_.size());
    held_.erase(held_.begin(), held_.begin() + spent);
    held_start_ = needed.start;
    while (!has_file_ended_ && held_.size() < needed.frames() * channels_) {
      const std::span<const double> more = file_.read_exact();
      held_.insert(held_.end(), more.begin(), more.end());
      has_file_ended_ = more.empty();
    }
  }

  File& file_;
  Isolator isolator_;
  size_t channels_;
  int64_t start_;
  int64_t frame_;
  int64_t end_;
  std::vector<double> held_;
  int64_t held_start_;
  bool has_file_ended_ = false;
};

}  // namespace twiddle
