#pragma once

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "formats/audio/audio_info.h"
#include "formats/audio/audio_source.h"

namespace twiddle {

/// One way to read an audio file. Its methods throw std::runtime_error, naming the file.
class Decoder {
public:
  virtual ~Decoder() = default;

  /// Fills `frames` unless the file ends. Returns the count of samples.
  virtual size_t read(std::span<float> frames) = 0;

  /// The same without rounding 32-bit integers and doubles.
  virtual size_t read(std::span<double> frames) = 0;

  virtual void seek(uint64_t frame) = 0;

  AudioInfo info;  ///< Its speakers are in the order in which read() gives them.
  std::vector<std::string> warnings;
};

/// Null if libsndfile cannot read the file whole; then `reason` says why. With `last_resort`, it takes
/// files that it may read whole, and throws at their end if it did not.
std::unique_ptr<Decoder> open_with_sndfile(const AudioSource& source, bool last_resort, std::string& reason);

/// Null if the ffmpeg program is not installed.
std::unique_ptr<Decoder> open_with_ffmpeg(const AudioSource& source);

/// The bytes of the first picture that is attached to the file, or none.
std::string cover_by_ffmpeg(const AudioSource& source);

/// The first of those that can read it.
std::unique_ptr<Decoder> open_decoder(const AudioSource& source);

/// Null unless it is several Ogg files joined end to end.
std::unique_ptr<Decoder> open_ogg_chain(const AudioSource& source);

}  // namespace twiddle
