#pragma once

#include <deque>
#include <optional>

#include "engine/channel_picker.h"
#include "engine/file_sheet.h"
#include "formats/audio/audio_reader.h"

namespace twiddle {

/// The grid for a picture with so many frames to a pixel. It is plain unless a pixel is short enough to show
/// `mode`. Far in, the window shortens, so that a zoom gains detail in time.
SpectrogramGrid grid_for_pixels(StreamFormat format, double frames_per_pixel, SpectrogramMode mode);

/// Makes a file's columns from one of them on, in short steps. They do not depend on where it starts.
class FileScan {
public:
  using OnColumn = std::function<void(int64_t index, std::shared_ptr<const FileColumn>)>;

  /// `is_fresh` says that the reader stands at its start. Throws as the reader does, and so does step().
  FileScan(AudioReader& reader, bool is_fresh, std::optional<size_t> channel, const SpectrogramGrid& grid,
           int64_t first_column);

  /// A few milliseconds of work. Silence follows the file's end.
  void step(const OnColumn& on_column);

  /// Takes the file to end where the reading stands.
  void end_here() { has_ended_ = true; }

  bool has_ended() const { return has_ended_; }
  int64_t read_until_frame() const { return read_until_; }
  int64_t next_column() const { return next_column_; }

private:
  std::span<const float> next_frames();
  void measure_wave(std::span<const float> frames);

  AudioReader& reader_;
  ChannelPicker picker_;
  size_t channels_;
  int64_t column_frames_;
  int64_t next_column_;
  int64_t step_frames_;
  int64_t position_ = 0;  ///< Of the next frame to analyse; below zero before the file.
  int64_t read_until_ = 0;
  bool has_ended_ = false;
  std::span<const float> unused_;
  std::vector<float> silence_;
  std::unique_ptr<Spectrogram> spectrogram_;
  int64_t wave_start_;  ///< The first frame of `wave_`.
  WaveSlice wave_;
  double square_sum_ = 0;
  int64_t wave_frames_ = 0;
  std::deque<WaveSlice> waves_;  ///< They wait for their levels, which need later sound too.
};

}  // namespace twiddle
