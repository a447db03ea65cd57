#include "engine/file_player.h"

#include <utility>

namespace twiddle {
namespace {

/// Enough of a new sound to change over to it.
constexpr size_t kReadyBlocks = 16;

/// More than is ever queued, so that no frame after a seek counts as heard already.
constexpr int64_t kFramesBetweenSeeks = int64_t{1} << 32;

}  // namespace

FilePlayer::FilePlayer(SoundLayout output, std::shared_ptr<Transport> transport,
                       std::shared_ptr<OutputControls> controls, std::shared_ptr<FileFeeds> feeds)
    : output_(std::move(output)),
      transport_(std::move(transport)),
      controls_(std::move(controls)),
      feeds_(std::move(feeds)),
      ready_listening_number_(transport_->listening_number.load()),
      queue_(transport_, output_.rate_hz, controls_->news),
      decoded_seek_number_(transport_->seek_number),
      decoded_listening_number_(ready_listening_number_),
      playing_{.seek_number = decoded_seek_number_,
               .listening_number = decoded_listening_number_,
               .start = {transport_->track, transport_->position_seconds}},
      heard_seek_number_(decoded_seek_number_),
      wanted_listening_number_(decoded_listening_number_),
      gate_(0, output_.rate_hz) {
  queue_.jump_to(playing_.start);
  decode_ahead();  // So that the first callback has sound.
  decoder_.emplace(wakeup_, [this] {
    decode_ahead();
    return kUntilWoken;
  });
}

void FilePlayer::decode_ahead() {
  for (follow_transport(); blocks_.writable() > 0; follow_transport()) {
    if (std::min(blocks_since_jump_, blocks_.capacity() - blocks_.writable()) >= kAheadBlocks) return;
    decode_block();
  }
}

void FilePlayer::follow_transport() {
  const uint32_t seek_number = transport_->seek_number;
  const uint32_t listening_number = transport_->listening_number;
  if (std::exchange(decoded_seek_number_, seek_number) != seek_number) {
    decoded_frame_ += kFramesBetweenSeeks;
    queue_.jump_to({transport_->seek_track, transport_->seek_seconds});
  } else if (listening_number != decoded_listening_number_ && blocks_since_jump_ >= kAheadBlocks) {
    // Not sooner, since what is there must last until the new sound comes.
    auto heard = recent_places_.upper_bound(heard_frame_);
    if (heard != recent_places_.begin()) --heard;
    decoded_frame_ = heard->first;
    queue_.jump_to({heard->second.track, std::max(heard->second.seconds, 0.0)});
  } else {
    return;
  }
  decoded_listening_number_ = listening_number;
  blocks_since_jump_ = 0;
  recent_places_.clear();
}

void FilePlayer::decode_block() {
  Block block{.seek_number = decoded_seek_number_,
              .listening_number = decoded_listening_number_,
              .first_frame = decoded_frame_};
  const QueueDecoder::Stretch stretch = queue_.take(block.samples.size());
  decoded_frame_ +=
      static_cast<int64_t>(stretch.frames.size() / std::max<size_t>(queue_.speakers().size(), 1));
  if (decoded_frame_ <= heard_frame_ && !stretch.ends_queue) return;  // The old sound has played on past it.
  block.sample_count = stretch.frames.size();
  block.start = stretch.start;
  block.ends_queue = stretch.ends_queue;
  if (block.sample_count > 0) block.outlet = &outlet_for(queue_.speakers());
  std::ranges::copy(stretch.frames, block.samples.begin());
  blocks_.try_write({&block, 1});
  recent_places_[block.first_frame] = block.start;
  if (recent_places_.size() > blocks_.capacity()) recent_places_.erase(recent_places_.begin());
  if (++blocks_since_jump_ == kReadyBlocks) ready_listening_number_ = decoded_listening_number_;
}

const FilePlayer::Outlet& FilePlayer::outlet_for(const Speakers& speakers) {
  for (const Outlet& outlet : outlets_) {
    if (outlet.mix.from() == speakers) return outlet;
  }
  outlets_.push_back(
      {{speakers, output_.speakers}, feeds_ ? feeds_->add({output_.rate_hz, speakers}) : nullptr});
  return outlets_.back();
}

bool FilePlayer::supply(std::span<float> frames) noexcept {
  std::ranges::fill(frames, 0.0F);
  const uint32_t seek_number = transport_->seek_number.load(std::memory_order_acquire);
  if (std::exchange(heard_seek_number_, seek_number) != seek_number) wakeup_->ring();
  const uint32_t listening_number = transport_->listening_number.load(std::memory_order_acquire);
  if (std::exchange(wanted_listening_number_, listening_number) != listening_number) wakeup_->ring();
  change_listening(seek_number);
  // The start of a file plays whole; anywhere else, the sound fades in.
  if (!std::exchange(has_begun_, true) && transport_->position_seconds == 0 && transport_->playing)
    gate_ = SmoothGain(1, output_.rate_hz);
  size_t at = 0;
  while (at < frames.size()) {
    // Before a pause or a jump, the sound fades out.
    const bool is_stale = playing_.seek_number != seek_number;
    const bool is_silent = gate_.rests_at(0) || starved_;
    if (!find_next_frame(is_stale && !is_silent ? playing_.seek_number : seek_number)) break;
    const bool wants_sound =
        transport_->playing.load(std::memory_order_relaxed) && playing_.seek_number == seek_number;
    // Out of silence, nothing is heard of a listening that is over.
    if ((!wants_sound || playing_.listening_number != listening_number) && gate_.rests_at(0)) break;
    at += play_from_block(wants_sound, frames.subspan(at)) * output_.channels;
  }
  // After the end, it stands at the start of the first file that can be read.
  const bool is_at_start = playing_.start.seconds == 0 && played_frames_ == 0;
  if (playing_.seek_number == seek_number &&
      (is_at_start || !transport_->ended.load(std::memory_order_relaxed)))
    tell_place();
  return at > 0;
}

/// Passes over the old sound once the new is ready, and keeps its next moments as the tail.
void FilePlayer::change_listening(uint32_t seek_number) noexcept {
  const uint32_t ready_number = ready_listening_number_.load(std::memory_order_acquire);
  const auto is_old = [&] { return static_cast<int32_t>(ready_number - playing_.listening_number) > 0; };
  const bool is_fading_over = tail_.played_samples < tail_.sample_count && !gate_.rests_at(0);
  if (playing_.seek_number != seek_number || !is_old() || is_fading_over) return;
  tail_.sample_count = tail_.played_samples = 0;
  bool extends_tail = find_next_frame(seek_number) && !gate_.rests_at(0);
  tail_.outlet = playing_.outlet;
  for (const uint32_t heard_number = playing_.listening_number; is_old();) {
    extends_tail =
        extends_tail && playing_.outlet == tail_.outlet && playing_.listening_number == heard_number;
    if (extends_tail) {
      const size_t channels = tail_.outlet->mix.from().size();
      const size_t most =
          std::min(output_.frames_in(kFadeSeconds), tail_.samples.size() / channels) * channels;
      const size_t count = std::min(playing_.sample_count - played_samples_, most - tail_.sample_count);
      std::copy_n(playing_.samples.begin() + played_samples_, count,
                  tail_.samples.begin() + tail_.sample_count);
      tail_.sample_count += count;
      extends_tail = !playing_.ends_queue;
    }
    if (!take_block()) break;
  }
}

void FilePlayer::mix_tail(std::span<float> frame) noexcept {
  if (playing_.outlet != tail_.outlet) {
    tail_.sample_count = 0;
    return;
  }
  const float share = fade_curve(static_cast<float>(tail_.played_samples) / tail_.sample_count);
  for (float& sample : frame) sample = std::lerp(tail_.samples[tail_.played_samples++], sample, share);
}

/// Until the block or the room ends, or the sound has faded out. Returns the count of frames.
size_t FilePlayer::play_from_block(bool wants_sound, std::span<float> room) noexcept {
  const Outlet& outlet = *playing_.outlet;
  const size_t channels = outlet.mix.from().size();
  const std::span<float> left =
      std::span(playing_.samples).first(playing_.sample_count).subspan(played_samples_);
  const size_t most = std::min(left.size() / channels, room.size() / output_.channels);
  size_t count = 0;
  for (; count < most && (wants_sound || !gate_.rests_at(0)); ++count) {
    const std::span<float> frame = left.subspan(count * channels, channels);
    if (tail_.played_samples < tail_.sample_count) mix_tail(frame);
    const float gain = gate_.next(wants_sound ? 1 : 0);
    for (float& sample : frame) sample *= gain;
  }
  const std::span<const float> played = left.first(count * channels);
  outlet.mix.apply(played, room);
  if (outlet.feed != nullptr) {
    outlet.feed->write(played);
    if (feeds_->note_heard(outlet.feed)) controls_->news->ring();
  }
  played_samples_ += played.size();
  played_frames_ += count;
  heard_frame_.store(playing_.first_frame + static_cast<int64_t>(played_frames_), std::memory_order_relaxed);
  return count;
}

void FilePlayer::tell_place() noexcept {
  transport_->position_seconds.store(std::max(0.0, playing_.start.seconds + played_frames_ / output_.rate_hz),
                                     std::memory_order_relaxed);
  if (transport_->track.exchange(playing_.start.track, std::memory_order_relaxed) != playing_.start.track)
    controls_->news->ring();
}

/// Moves on to a block of that seek which has sound left, if there is one yet.
bool FilePlayer::find_next_frame(uint32_t seek_number) noexcept {
  for (size_t tries = 0; tries <= blocks_.capacity(); ++tries) {
    const bool is_current = static_cast<int32_t>(playing_.seek_number - seek_number) >= 0;
    if (is_current && played_samples_ < playing_.sample_count) {
      starved_ = false;
      return true;
    }
    if (is_current && std::exchange(playing_.ends_queue, false)) reach_end();
    if (!is_current) gate_ = SmoothGain(0, output_.rate_hz);
    if (!take_block()) break;
  }
  if (!starved_ && !gate_.rests_at(0)) controls_->underruns.fetch_add(1, std::memory_order_relaxed);
  starved_ = true;
  return false;
}

/// What the old sound has covered of a new block counts as played.
bool FilePlayer::take_block() noexcept {
  const std::pair numbers(playing_.seek_number, playing_.listening_number);
  if (blocks_.read({&playing_, 1}) == 0) return false;
  const size_t channels = playing_.outlet != nullptr ? playing_.outlet->mix.from().size() : 1;
  played_frames_ = std::clamp<int64_t>(heard_frame_.load(std::memory_order_relaxed) - playing_.first_frame, 0,
                                       static_cast<int64_t>(playing_.sample_count / channels));
  played_samples_ = played_frames_ * channels;
  if (blocks_.readable() <= kAheadBlocks * 3 / 4 ||
      numbers != std::pair(playing_.seek_number, playing_.listening_number))
    wakeup_->ring();
  return true;
}

void FilePlayer::reach_end() noexcept {
  if (transport_->looping.load(std::memory_order_relaxed)) return;
  gate_ = SmoothGain(0, output_.rate_hz);
  transport_->playing.store(false, std::memory_order_relaxed);
  transport_->track.store(0, std::memory_order_relaxed);
  transport_->position_seconds.store(0, std::memory_order_relaxed);
  transport_->ended.store(true, std::memory_order_release);
  controls_->news->ring();
}

}  // namespace twiddle
