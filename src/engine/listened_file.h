#pragma once

#include <future>
#include <memory>
#include <optional>
#include <vector>

#include "engine/listening.h"
#include "engine/rewindable_reader.h"
#include "engine/selection_reader.h"

namespace twiddle {

/// A file as it is to be heard: whole, with its selection alone or left out, or round and round its span.
/// Its methods throw std::runtime_error. Not for the audio thread.
///
/// A lap is exactly as long as the span. Its last moments fade over into those before the start.
class ListenedFile {
public:
  /// Reads the first frames too, as that may be slow.
  explicit ListenedFile(std::filesystem::path path);

  const AudioInfo& info() const { return file_->info(); }
  std::vector<std::string> warnings() const { return file_->warnings(); }

  /// From beyond the span, it does not loop.
  void start_at(int64_t frame, const Listening& listening);

  /// None at the end. Valid until the next call.
  std::span<const float> read();

  /// Once the loop has closed. The file may have ended before the span.
  std::optional<TimeSpan> lap() const;

private:
  using PartReader = SelectionReader<RewindableReader>;

  /// Made ahead of time since a seek may take longer than the player can wait.
  struct Lap {
    std::vector<float> lead_in;
    std::vector<float> head;
    std::unique_ptr<RewindableReader> file;  ///< Its own, for the rest.
    std::unique_ptr<PartReader> rest;        ///< Null if the head is all.
  };

  static Lap open_lap(const std::filesystem::path& path, const Listening& listening, FrameSpan span);
  static Lap read_lap(RewindableReader& file, const Listening& listening, FrameSpan span);
  void read_loop();
  void close_loop();
  void prepare_lap();
  double seconds_to_loop_end() const;

  std::filesystem::path path_;
  std::unique_ptr<RewindableReader> file_;
  std::unique_ptr<PartReader> part_;  ///< Null without a selection.
  std::vector<float> frames_;

  Listening listening_;
  std::optional<FrameSpan> loop_;
  int64_t frame_ = 0;             ///< After `held_`.
  std::vector<float> held_;       ///< Kept back for the seam, as the file may end at any time.
  std::optional<Lap> lap_;        ///< None until the loop has closed.
  std::optional<Lap> short_lap_;  ///< In place of the next, if all of it could be read at once.
  std::future<Lap> next_lap_;
};

}  // namespace twiddle
