#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "base/aligned_writer.h"
#include "base/output_file.h"
#include "dsp/quantiser.h"
#include "formats/audio/audio_encoding.h"
#include "formats/audio/audio_layouts.h"
#include "formats/audio/audio_markers.h"
#include "formats/audio/audio_tags.h"
#include "formats/audio/sndfile_handle.h"

namespace twiddle {

/// Writes an audio file that appears whole or not at all. Samples are rounded here, since libsndfile wraps
/// them around on overload. `-` is WAV on standard output. Its methods throw std::runtime_error, naming the
/// file.
class AudioWriter {
public:
  struct Options {
    IfExists if_exists = IfExists::kRefuse;
    bool dithers = true;
    std::filesystem::path tags_from;  ///< A file whose tags, pictures and markers are kept.
  };

  /// The samples must come at the encoding's rate.
  AudioWriter(const std::filesystem::path& path, const AudioInfo& sound, const AudioEncoding& encoding,
              const Options& options);
  AudioWriter(const AudioWriter&) = delete;
  AudioWriter& operator=(const AudioWriter&) = delete;

  /// Only float formats keep what lies beyond full scale.
  void write(std::span<const float> frames);

  /// For the samples of `tags_from`, where the format holds them as they are. Its ReplayGain then stays.
  void write_exact(std::span<const double> frames);

  /// For a recording: gives the file its name now, and makes all that was written so far readable.
  void checkpoint();

  void finish();

  /// After finish(): what `tags_from` has and this file could not take.
  std::vector<std::string> warnings() const;

private:
  /// The file as libsndfile sees it. It does not notice every failed write, so we do the writing.
  struct Sink {
    AlignedWriter bytes;
    sf_count_t origin = 0;  ///< Room for a tag or for chunks before the sound.
    sf_count_t position = 0;
    sf_count_t length = 0;
    int error = 0;
  };

  int container() const { return encoding_.sndfile_format & SF_FORMAT_TYPEMASK; }
  ChunkFamily family() const;
  void take_tags(const std::filesystem::path& from, const AudioInfo& sound);
  std::string leading_chunks() const;
  void complete_chunks(std::string_view trailing);
  void open_sound();
  void write_block(std::span<const float> frames);
  void flush();
  void check(sf_count_t written, size_t wanted) const;

  std::filesystem::path path_;
  size_t channels_;
  AudioEncoding encoding_;
  OutputFile file_;
  bool is_named_ = false;
  bool is_sound_changed_ = false;
  std::optional<uint32_t> mask_;  ///< None for plain mono and stereo.
  ChannelOrder order_;
  AudioTags tags_;
  AudioMarkers markers_;
  std::string source_name_;
  std::vector<std::string> lost_;
  Sink sink_;
  SndfileHandle sound_{nullptr, &sf_close};
  Quantiser quantiser_;
  std::vector<float> ordered_;
  std::vector<int32_t> integers_;
  std::vector<int16_t> shorts_;
  std::vector<float> clamped_;
};

}  // namespace twiddle
