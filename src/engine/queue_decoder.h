#pragma once

#include <future>
#include <memory>
#include <optional>
#include <set>

#include "base/wakeup.h"
#include "dsp/resampler.h"
#include "engine/listened_file.h"
#include "engine/transport.h"

namespace twiddle {

/// Reads a transport's files as one stream at one rate, and starts again after the last. Files of one format
/// pass through one resampler, so that they join as if they were one. What fails is told to the transport
/// and passed over. Not for the audio thread.
class QueueDecoder {
public:
  struct Place {
    size_t track = 0;
    double seconds = 0;
  };

  struct Stretch {
    std::span<const float> frames;  ///< On speakers(). Valid until the next call.
    Place start;
    bool ends_queue = false;
  };

  /// `news` is rung when the transport has been told something.
  QueueDecoder(std::shared_ptr<Transport> transport, double rate_hz, std::shared_ptr<Wakeup> news);

  /// Also takes up the transport's listening.
  void jump_to(Place place);
  Stretch take(size_t most_samples);

  /// Of the last stretch.
  const Speakers& speakers() const { return layout_.speakers; }

private:
  struct OpenFile {
    size_t track = 0;
    ListenedFile reader;
  };

  void decode_more();
  void enter(Place place);
  size_t keep_place_in_lap();
  void leave_track();
  void open_first_from(size_t track);
  void open_ahead(size_t track);
  std::span<const float> read();
  void note_failure(size_t track, const std::exception& error);

  const std::shared_ptr<Transport> transport_;
  const double rate_hz_;
  const std::shared_ptr<Wakeup> news_;

  Listening listening_;
  std::optional<OpenFile> file_;
  std::set<size_t> soundless_tracks_;  ///< Not tried again until the user jumps.
  size_t ahead_track_ = 0;
  std::future<OpenFile> ahead_;  ///< Starting ffmpeg can take longer than the sound in the player's ring.

  SoundLayout layout_;  ///< Before the resampler.
  std::optional<Resampler> resampler_;
  double read_seconds_ = 0;
  std::span<const float> decoded_;
  Place place_;                      ///< Of `decoded_`.
  std::optional<Place> next_place_;  ///< To be entered once that is used up.
  bool ends_queue_ = false;
  bool joins_listened_track_ = false;  ///< With no jump, so its file has yet to be told.
};

}  // namespace twiddle
