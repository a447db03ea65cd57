#include "engine/file_player.h"

#include <utility>

namespace twiddle {

FilePlayer::FilePlayer(SoundLayout output, std::shared_ptr<Transport> transport,
                       std::shared_ptr<OutputControls> controls, std::shared_ptr<FileFeeds> feeds)
    : output_(std::move(output)),
      transport_(std::move(transport)),
      controls_(std::move(controls)),
      feeds_(std::move(feeds)),
      queue_(transport_, output_.rate_hz, controls_->news),
      decoded_seek_number_(transport_->seek_number),
      playing_{.seek_number = decoded_seek_number_,
               .start = {transport_->track, transport_->position_seconds}},
      heard_seek_number_(decoded_seek_number_),
      gate_(0, output_.rate_hz) {
  queue_.jump_to(playing_.start);
  decode_ahead();  // So that the first callback has sound.
  decoder_.emplace(wakeup_, [this] {
    decode_ahead();
    return kUntilWoken;
  });
}

void FilePlayer::decode_ahead() {
  while (blocks_.writable() > 0) {
    if (const uint32_t seek_number = transport_->seek_number; seek_number != decoded_seek_number_) {
      decoded_seek_number_ = seek_number;
      queue_.jump_to({transport_->seek_track, transport_->seek_seconds});
    }
    Block block{.seek_number = decoded_seek_number_};
    const QueueDecoder::Stretch stretch = queue_.take(block.samples.size());
    block.sample_count = stretch.frames.size();
    block.start = stretch.start;
    block.ends_queue = stretch.ends_queue;
    if (block.sample_count > 0) block.outlet = &outlet_for(queue_.speakers());
    std::ranges::copy(stretch.frames, block.samples.begin());
    blocks_.try_write({&block, 1});
  }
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
    if (!wants_sound && gate_.rests_at(0)) break;
    at += play_from_block(wants_sound, frames.subspan(at)) * output_.channels;
  }
  // After the end, it stands at the start of the first file that can be read.
  const bool is_at_start = playing_.start.seconds == 0 && played_frames_ == 0;
  if (playing_.seek_number == seek_number &&
      (is_at_start || !transport_->ended.load(std::memory_order_relaxed)))
    tell_place();
  return at > 0;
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
    const float gain = gate_.next(wants_sound ? 1 : 0);
    for (float& sample : left.subspan(count * channels, channels)) sample *= gain;
  }
  const std::span<const float> played = left.first(count * channels);
  outlet.mix.apply(played, room);
  if (outlet.feed != nullptr) {
    outlet.feed->write(played);
    if (feeds_->note_heard(outlet.feed)) controls_->news->ring();
  }
  played_samples_ += played.size();
  played_frames_ += count;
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
    if (blocks_.read({&playing_, 1}) == 0) break;
    played_samples_ = played_frames_ = 0;
    if (blocks_.readable() <= blocks_.capacity() * 3 / 4) wakeup_->ring();
  }
  if (!starved_ && !gate_.rests_at(0)) controls_->underruns.fetch_add(1, std::memory_order_relaxed);
  starved_ = true;
  return false;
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
