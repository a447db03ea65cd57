#include "engine/queue_decoder.h"

#include <cmath>
#include <utility>

namespace twiddle {
namespace {

constexpr double kCountingSlackSeconds = 0.002;

SoundLayout layout_of_file(const ListenedFile& reader) {
  return {reader.info().format.rate_hz, reader.info().speakers};
}

}  // namespace

QueueDecoder::QueueDecoder(std::shared_ptr<Transport> transport, double rate_hz, std::shared_ptr<Wakeup> news)
    : transport_(std::move(transport)), rate_hz_(rate_hz), news_(std::move(news)), next_place_(Place()) {}

void QueueDecoder::jump_to(Place place) {
  decoded_ = {};
  ends_queue_ = joins_listened_track_ = false;
  next_place_ = place;
  listening_ = transport_->listening();
  soundless_tracks_.clear();
}

QueueDecoder::Stretch QueueDecoder::take(size_t most_samples) {
  while (decoded_.empty() && !ends_queue_) decode_more();
  const size_t frame_count =
      std::min(std::min(decoded_.size(), most_samples) / layout_.channels, keep_place_in_lap());
  Stretch stretch{decoded_.first(frame_count * layout_.channels), place_};
  decoded_ = decoded_.subspan(stretch.frames.size());
  place_.seconds += frame_count / rate_hz_;
  stretch.ends_queue = decoded_.empty() && std::exchange(ends_queue_, false);
  return stretch;
}

/// The resampler runs on through a loop's seam, so the place turns back only here, as the sound comes out.
/// Returns the frames until it next does.
size_t QueueDecoder::keep_place_in_lap() {
  const std::optional<TimeSpan> lap = file_ ? file_->reader.lap() : std::nullopt;
  if (!lap) return SIZE_MAX;
  while ((lap->end_seconds - place_.seconds) * rate_hz_ < 0.5) place_.seconds -= lap->seconds();
  return std::llround((lap->end_seconds - place_.seconds) * rate_hz_);
}

void QueueDecoder::decode_more() {
  if (const std::optional<Place> place = std::exchange(next_place_, std::nullopt)) return enter(*place);
  const std::span<const float> frames = read();
  if (frames.empty()) return leave_track();
  read_seconds_ += frames.size() / layout_.rate_hz / layout_.channels;
  decoded_ = resampler_->process(frames);
}

void QueueDecoder::enter(Place place) {
  open_first_from(place.track);
  if (!file_) {
    ends_queue_ = true;
    next_place_ = Place();
    return;
  }
  place_ = file_->track == place.track ? place : Place{file_->track};
  read_seconds_ = place_.seconds;
  layout_ = layout_of_file(file_->reader);
  try {
    resampler_.emplace(layout_, rate_hz_);
    file_->reader.start_at(layout_.frames_in(place_.seconds),
                           listening_.track == place_.track ? listening_ : Listening());
  } catch (const std::exception& error) {
    note_failure(place_.track, error);
    next_place_ = Place{place_.track + 1};
  }
}

/// No frames at the end, and after a failure: what was decoded until then still plays.
std::span<const float> QueueDecoder::read() {
  try {
    if (std::exchange(joins_listened_track_, false)) file_->reader.start_at(0, listening_);
    return file_->reader.read();
  } catch (const std::exception& error) {
    note_failure(place_.track, error);
    return {};
  }
}

void QueueDecoder::leave_track() {
  if (file_) {
    // After a seek the count is a frame or two off, which must not turn 0:20 into 0:19.
    std::atomic<double>& duration_seconds = transport_->durations_seconds[place_.track];
    if (std::abs(duration_seconds - read_seconds_) > kCountingSlackSeconds) duration_seconds = read_seconds_;
    for (const std::string& warning : file_->reader.warnings()) transport_->note_warning(warning);
    news_->ring();
  }
  if (read_seconds_ == 0) soundless_tracks_.insert(place_.track);
  const bool is_last = place_.track + 1 == transport_->files.size();
  if (!is_last) open_first_from(place_.track + 1);
  ends_queue_ = is_last || !file_;
  if (!ends_queue_ && layout_of_file(file_->reader) == layout_) {
    // The resampler still holds the end of the last track, so this one starts a little under 0.
    place_ = {file_->track, place_.seconds - std::exchange(read_seconds_, 0)};
    joins_listened_track_ = listening_.selection && listening_.track == place_.track;
    return;
  }
  decoded_ = resampler_->finish();
  next_place_ = ends_queue_ ? Place() : Place{file_->track};
}

/// Leaves no file if none from there on can be read.
void QueueDecoder::open_first_from(size_t track) {
  for (; track < transport_->files.size(); ++track) {
    if (soundless_tracks_.contains(track)) continue;
    if (file_ && file_->track == track) return;
    try {
      open_ahead(track);
      file_ = ahead_.get();
      const AudioInfo& info = file_->reader.info();
      if (transport_->durations_seconds[track] == 0)
        transport_->durations_seconds[track] = info.expected_frames.value_or(0) / info.format.rate_hz;
      if (track + 1 < transport_->files.size() && !soundless_tracks_.contains(track + 1))
        open_ahead(track + 1);
      return;
    } catch (const std::exception& error) {
      note_failure(track, error);
      soundless_tracks_.insert(track);
    }
  }
  file_.reset();
}

void QueueDecoder::open_ahead(size_t track) {
  if (ahead_.valid() && ahead_track_ == track) return;
  ahead_track_ = track;
  ahead_ = std::async(std::launch::async, [track, path = transport_->files[track]] {
    return OpenFile{track, ListenedFile(path)};
  });
}

void QueueDecoder::note_failure(size_t track, const std::exception& error) {
  file_.reset();
  transport_->note_failure(track, error.what());
  news_->ring();
}

}  // namespace twiddle
