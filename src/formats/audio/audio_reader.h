#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "formats/audio/audio_layouts.h"
#include "formats/audio/decoder.h"

namespace twiddle {

/// Reads an audio file of any length, block by block, with libsndfile or else the ffmpeg program.
/// `-` is standard input. Channels come in the order of WAV. Its methods throw std::runtime_error, naming the
/// file.
class AudioReader {
public:
  explicit AudioReader(const std::filesystem::path& path) : AudioReader(find_audio_source(path)) {}
  explicit AudioReader(const AudioSource& source);

  /// For messages.
  std::string name() const { return path_.string(); }

  const AudioInfo& info() const { return decoder_->info; }

  /// The next interleaved frames, or none at the end; valid until the next call. NaN becomes silence.
  std::span<float> read();

  /// The same in full precision, for a copy that is true to the bit.
  std::span<const double> read_exact();

  void seek(uint64_t frame) { decoder_->seek(frame); }

  /// Faults that did not stop the reading.
  std::vector<std::string> warnings() const;

private:
  std::filesystem::path path_;
  std::unique_ptr<Decoder> decoder_;
  ChannelOrder order_;
  std::vector<float> block_;
  std::vector<double> exact_block_;
  size_t broken_samples_ = 0;
};

}  // namespace twiddle
