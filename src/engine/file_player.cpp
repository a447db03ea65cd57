#include "engine/file_player.h"

#include <utility>

namespace twiddle {
namespace {

constexpr double kCountingSlackSeconds = 0.002;

}  // namespace

FilePlayer::FilePlayer(AudioReader reader, double output_rate_hz, std::shared_ptr<Transport> transport,
                       std::shared_ptr<OutputControls> controls)
    : output_{output_rate_hz, reader.info().speakers},
      transport_(std::move(transport)),
      controls_(std::move(controls)),
      reader_(std::move(reader)),
      resampler_(reader_.info().format, output_rate_hz),
      decoded_seek_number_(transport_->seek_number),
      resume_seconds_(transport_->position_seconds),
      playing_{.seek_number = decoded_seek_number_, .start_seconds = transport_->position_seconds},
      heard_seek_number_(decoded_seek_number_),
      gate_(0, output_rate_hz) {
  decode_ahead();  // So that the first callback has sound.
  decoder_.emplace(wakeup_, [this] {
    decode_ahead();
    return kUntilWoken;
  });
}

void FilePlayer::decode_ahead() {
  try {
    fill_ring();
  } catch (const std::exception& error) {  // What was decoded still plays, and then the file ends.
    transport_->set_remarks({.failure = error.what()});
    decoded_ = {};
    failed_ = decoded_ends_file_ = true;
    controls_->news->ring();
    wakeup_->ring();
  }
}

void FilePlayer::fill_ring() {
  if (const double seconds = std::exchange(resume_seconds_, std::nullopt).value_or(0); seconds > 0)
    restart_at(seconds);
  while (blocks_.writable() > 0) {
    if (const uint32_t seek_number = transport_->seek_number; seek_number != decoded_seek_number_) {
      decoded_seek_number_ = seek_number;
      restart_at(transport_->seek_seconds);
    }
    if (failed_ && !decoded_ends_file_) return;
    if (decoded_.empty() && !decoded_ends_file_) decode_more();

    Block block{.seek_number = decoded_seek_number_, .start_seconds = decoded_seconds_};
    block.sample_count =
        std::min(decoded_.size(), block.samples.size() / output_.channels * output_.channels);
    std::copy_n(decoded_.begin(), block.sample_count, block.samples.begin());
    decoded_ = decoded_.subspan(block.sample_count);
    decoded_seconds_ += block.sample_count / output_.rate_hz / output_.channels;
    block.ends_file = decoded_ends_file_ && decoded_.empty();
    blocks_.try_write({&block, 1});
    if (!block.ends_file) continue;
    decoded_ends_file_ = false;
    if (failed_) return;
    // After a seek the count is a frame or two off, which must not turn 0:20 into 0:19.
    if (std::abs(transport_->duration_seconds - decoded_seconds_) > kCountingSlackSeconds)
      transport_->duration_seconds = decoded_seconds_;
    transport_->set_remarks({.warnings = reader_.warnings()});
    controls_->news->ring();
    restart_at(0);
  }
}

void FilePlayer::restart_at(double seconds) {
  decoded_ = {};
  decoded_ends_file_ = failed_ = false;
  decoded_seconds_ = seconds;
  resampler_.finish();
  reader_.seek(reader_.info().format.frames_in(seconds));
}

void FilePlayer::decode_more() {
  const std::span<const float> frames = reader_.read();
  decoded_ends_file_ = frames.empty();
  decoded_ = frames.empty() ? resampler_.finish() : resampler_.process(frames);
}

bool FilePlayer::supply(std::span<float> frames) noexcept {
  std::ranges::fill(frames, 0.0F);
  const uint32_t seek_number = transport_->seek_number.load(std::memory_order_acquire);
  if (std::exchange(heard_seek_number_, seek_number) != seek_number) wakeup_->ring();
  // The start of a file plays whole; anywhere else, the sound fades in.
  if (!std::exchange(has_begun_, true) && transport_->position_seconds == 0 && transport_->playing)
    gate_ = SmoothGain(1, output_.rate_hz);
  size_t at = 0;
  for (; at < frames.size(); at += output_.channels) {
    // Before a pause or a jump, the sound fades out.
    const bool is_stale = playing_.seek_number != seek_number;
    const bool is_silent = gate_.rests_at(0) || starved_;
    if (!find_next_frame(is_stale && !is_silent ? playing_.seek_number : seek_number)) break;
    const bool wants_sound =
        transport_->playing.load(std::memory_order_relaxed) && playing_.seek_number == seek_number;
    if (!wants_sound && gate_.rests_at(0)) break;
    const float gain = gate_.next(wants_sound ? 1 : 0);
    for (size_t c = 0; c < output_.channels; ++c) frames[at + c] = gain * playing_.samples[played_samples_++];
  }
  if (playing_.seek_number == seek_number && !transport_->ended.load(std::memory_order_relaxed)) {
    transport_->position_seconds.store(
        playing_.start_seconds + played_samples_ / output_.rate_hz / output_.channels,
        std::memory_order_relaxed);
  }
  return at > 0;
}

/// Moves on to a block of that seek which has sound left, if there is one yet.
bool FilePlayer::find_next_frame(uint32_t seek_number) noexcept {
  for (size_t tries = 0; tries <= blocks_.capacity(); ++tries) {
    const bool is_current = static_cast<int32_t>(playing_.seek_number - seek_number) >= 0;
    if (is_current && played_samples_ < playing_.sample_count) {
      starved_ = false;
      return true;
    }
    if (is_current && std::exchange(playing_.ends_file, false)) reach_end();
    if (!is_current) gate_ = SmoothGain(0, output_.rate_hz);
    if (blocks_.read({&playing_, 1}) == 0) break;
    played_samples_ = 0;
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
  transport_->position_seconds.store(0, std::memory_order_relaxed);
  transport_->ended.store(true, std::memory_order_release);
  controls_->news->ring();
}

}  // namespace twiddle
