#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "formats/audio/audio_writer.h"

namespace twiddle {

/// Writes live sound to a 24-bit WAV or FLAC file that is readable at every moment, so that a crash loses
/// only the last half second. Its methods throw std::runtime_error.
class Recorder {
public:
  Recorder(const std::filesystem::path& path, const SoundLayout& layout)
      : sound_{.format = layout, .speakers = layout.speakers, .sample_format = SampleFormat::kInt24},
        writer_(path, sound_, choose_encoding(path, sound_, true),
                {.if_exists = IfExists::kReplace, .dithers = false}) {}

  double seconds() const { return seconds_; }

  void push(std::span<const float> frames) {
    write(frames);
    if (seconds_ < secured_seconds_ + 0.5) return;
    writer_.checkpoint();
    secured_seconds_ = seconds_;
  }

  void push_silence(size_t frame_count) {
    constexpr size_t kBlockFrames = 4096;
    for (; frame_count > 0; frame_count -= std::min(frame_count, kBlockFrames))
      write(std::vector<float>(std::min(frame_count, kBlockFrames) * sound_.format.channels));
  }

  void finish() { writer_.finish(); }

private:
  void write(std::span<const float> frames) {
    writer_.write(frames);
    seconds_ += frames.size() / sound_.format.rate_hz / sound_.format.channels;
  }

  AudioInfo sound_;
  AudioWriter writer_;
  double seconds_ = 0;
  double secured_seconds_ = 0;
};

}  // namespace twiddle
