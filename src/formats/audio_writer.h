#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "base/output_file.h"
#include "dsp/quantiser.h"
#include "formats/audio_encoding.h"
#include "formats/sndfile_tables.h"

namespace twiddle {

/// Writes an audio file that appears whole or not at all. Samples are rounded here, since libsndfile wraps
/// them around on overload. Its methods throw std::runtime_error, naming the file.
class AudioWriter {
public:
  struct Options {
    IfExists if_exists = IfExists::kRefuse;
    bool dithers = true;
    std::filesystem::path tags_from;  ///< A file whose every tag is kept if it is of the same kind.
  };

  /// The samples must come at the encoding's rate.
  AudioWriter(const std::filesystem::path& path, const AudioInfo& sound, const AudioEncoding& encoding,
              const Options& options);
  AudioWriter(const AudioWriter&) = delete;
  AudioWriter& operator=(const AudioWriter&) = delete;

  /// Only float formats keep what lies beyond full scale.
  void write(std::span<const float> frames);

  /// For samples that the format holds as they are.
  void write_exact(std::span<const double> frames);

  /// For a recording: gives the file its name now, and makes all that was written so far readable.
  void checkpoint();

  void finish();

private:
  /// The file as libsndfile sees it. It does not notice every failed write, so we do the writing.
  struct Sink {
    int descriptor = -1;
    sf_count_t origin = 0;  ///< Room for tags before the sound.
    sf_count_t position = 0;
    sf_count_t length = 0;
    int error = 0;
  };

  void open_sound(const AudioInfo& sound);
  void check(sf_count_t written, size_t wanted) const;

  std::filesystem::path path_;
  size_t channels_;
  AudioEncoding encoding_;
  OutputFile file_;
  bool is_named_ = false;
  std::string flac_tag_blocks_;
  Sink sink_;
  SndfileHandle sound_{nullptr, &sf_close};
  Quantiser quantiser_;
  std::vector<size_t> ogg_places_;
  std::vector<int32_t> integers_;
  std::vector<int16_t> shorts_;
  std::vector<float> clamped_;
};

}  // namespace twiddle
