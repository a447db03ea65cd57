#pragma once

#include <deque>
#include <utility>
#include <vector>

#include "formats/audio/audio_reader.h"

namespace twiddle {

/// An AudioReader that keeps its last seconds, so that going back into them takes no seek of the file.
class RewindableReader {
public:
  explicit RewindableReader(const std::filesystem::path& path) : file_(path) {}

  const AudioInfo& info() const { return file_.info(); }
  std::vector<std::string> warnings() const { return file_.warnings(); }

  void seek(uint64_t frame) {
    next_sample_ = frame * info().format.channels;
    if (next_sample_ >= kept_start_ && next_sample_ <= kept_end_) return;
    kept_.clear();
    frame -= std::min<uint64_t>(frame, info().format.frames_in(kRunUpSeconds));
    kept_start_ = kept_end_ = frame * info().format.channels;
    has_ended_ = false;
    file_.seek(frame);
  }

  /// None at the end. Valid until the next call.
  std::span<const double> read_exact() {
    while (next_sample_ >= kept_end_ && !has_ended_) keep_more();
    uint64_t start = kept_start_;
    for (const std::vector<double>& block : kept_) {
      if (next_sample_ < start + block.size())
        return std::span(block).subspan(std::exchange(next_sample_, start + block.size()) - start);
      start += block.size();
    }
    return {};
  }

private:
  static constexpr double kRunUpSeconds = 1;  ///< A filter that comes later reaches back up to this far.
  static constexpr uint64_t kMostKeptSamples = 1 << 20;  ///< 11 s of stereo at 48 kHz, in 8 MiB.

  void keep_more() {
    const std::span<const double> frames = file_.read_exact();
    has_ended_ = frames.empty();
    kept_.emplace_back(frames.begin(), frames.end());
    kept_end_ += frames.size();
    for (; kept_.size() > 1 && kept_end_ - kept_start_ > kMostKeptSamples; kept_.pop_front())
      kept_start_ += kept_.front().size();
  }

  AudioReader file_;
  std::deque<std::vector<double>> kept_;
  uint64_t kept_start_ = 0;
  uint64_t kept_end_ = 0;
  uint64_t next_sample_ = 0;
  bool has_ended_ = false;
};

}  // namespace twiddle
