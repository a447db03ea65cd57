#include "eq/equalizer.h"

#include <algorithm>

#include "dsp/channels.h"
#include "dsp/denormals.h"
#include "fft/vector_math.h"

namespace twiddle {
namespace {

constexpr size_t kRoom = 0;
constexpr size_t kTone = 1;
constexpr size_t kDry = 2;

/// A filter longer than three quarters of this starts as if the sound had begun that long ago.
constexpr double kHistorySeconds = 2.7;

/// The most that a callback replays to bring offered filters up to date.
constexpr size_t kMostCatchUpFrames = 4096;

/// How often the bypassed sound gets a new gain, and how long it takes to get there.
constexpr double kDryGainStepSeconds = 0.25;

}  // namespace

std::span<const std::span<float>> Equalizer::Planes::first(size_t frames) noexcept {
  for (size_t c = 0; c < channels_; ++c) views_[c] = std::span(samples_).subspan(c * frames_, frames);
  return std::span(views_).first(channels_);
}

Equalizer::Equalizer(StreamFormat format, const EqFilters& filters, Options options)
    : changeable_(options.changeable),
      channels_(format.channels),
      rate_hz_(format.rate_hz),
      typical_call_frames_(options.typical_call_frames),
      fade_frames_(format.frames_in(kFadeSeconds)),
      input_history_(channels_, options.changeable ? format.frames_in(kHistorySeconds) : 0),
      room_history_(channels_, input_history_.capacity()),
      stages_{Stage{&input_history_, filters.room}, Stage{&room_history_, filters.tone},
              Stage{&input_history_, filters.dry}},
      dry_gain_(1, rate_hz_),
      wet_(channels_, std::max<size_t>(typical_call_frames_, 1024)),
      dry_(wet_),
      incoming_(channels_, changeable_ ? wet_.frames() : 0) {
  for (Stage& stage : stages_) stage.playing.emplace(*stage.taps, typical_call_frames_);
  ringing_frames_ = ringing_frames();
  match_bypass(filters);
  skip_dry_glide();
}

size_t Equalizer::ringing_frames() const {
  return std::max(stages_[kRoom].taps->longest_path() + stages_[kTone].taps->longest_path(),
                  stages_[kDry].taps->longest_path());
}

void Equalizer::change_to(const EqFilters& filters) {
  match_bypass(filters);
  const std::array banks{filters.room, filters.tone, filters.dry};
  for (size_t i = 0; i < stages_.size(); ++i) {
    if (banks[i] == stages_[i].taps) continue;
    stages_[i].next.emplace(*banks[i], typical_call_frames_);
    stages_[i].taps = banks[i];
    prime(stages_[i]);
  }
  ringing_frames_ = ringing_frames();
  offer();
}

void Equalizer::match_bypass(const EqFilters& filters) {
  follow_at_frame_ = kNever;
  if (!filters.bypassed) return;
  if (!bypass_match_ || !bypass_match_->suits(*filters.bypassed)) bypass_match_.emplace(filters.bypassed);
  bypass_match_->change_to(filters.bypassed, input_history_, frames_done_);
  set_dry_gain();
}

void Equalizer::follow_loudness() {
  if (!bypass_match_ || !has_sound_to_follow()) return;
  bypass_match_->follow(input_history_, frames_done_);
  set_dry_gain();
}

void Equalizer::set_dry_gain() {
  wanted_dry_gain_ = static_cast<float>(db_to_amplitude(bypass_match_->gain_db()));
  if (changeable_) follow_at_frame_ = frames_done_ + static_cast<uint64_t>(kDryGainStepSeconds * rate_hz_);
}

/// Starts the new convolvers far enough in the past, with the sound faded in: an echo would repeat an
/// abrupt start as a click.
void Equalizer::prime(Stage& stage) {
  const uint64_t now = frames_done_.load(std::memory_order_acquire);
  const size_t lead = std::min(stage.taps->longest_path() + fade_frames_, stage.input->capacity() * 3 / 4);
  const bool has_past = now < rings_until_frame_;
  stage.next_fed_until = has_past ? 0 : now;
  if (!has_past || now <= lead) return;
  Planes planes(channels_, fade_frames_);
  const std::span<const std::span<float>> opening = planes.first(fade_frames_);
  for (size_t c = 0; c < channels_; ++c) {
    stage.input->read(c, now - lead, opening[c]);
    for (size_t n = 0; n < fade_frames_; ++n)
      opening[c][n] *= fade_curve(static_cast<float>(n) / fade_frames_);
  }
  stage.next->process(opening);
  stage.next_fed_until = now - lead + fade_frames_;
}

void Equalizer::offer() {
  const FlushDenormals flush;
  Planes scratch(channels_, kMostCatchUpFrames);
  for (int round = 0; round < 2; ++round) {  // The second takes what arrived during the first.
    for (Stage& stage : stages_) {
      if (!stage.next) continue;
      // After a long stall of this thread, the sound that they need next has been overwritten.
      if (frames_done_.load() - stage.next_fed_until > stage.input->safe_frames()) {
        stage.next.emplace(*stage.taps, typical_call_frames_);
        prime(stage);
      }
      feed_next(stage, frames_done_.load(std::memory_order_acquire), scratch);
    }
  }
  handover_.store(Handover::kOffered, std::memory_order_release);
}

bool Equalizer::settle() {
  const Handover state = handover_.load(std::memory_order_acquire);
  if (state == Handover::kTooLate) offer();
  if (state == Handover::kFaded) {
    for (Stage& stage : stages_) stage.next.reset();
    handover_.store(Handover::kIdle, std::memory_order_release);
  }
  return state == Handover::kIdle || state == Handover::kFaded;
}

bool Equalizer::withdraw() {
  Handover offered = Handover::kOffered;
  return is_at_rest() && handover_.compare_exchange_strong(offered, Handover::kIdle);
}

void Equalizer::feed_next(Stage& stage, uint64_t end_frame, Planes& scratch) const noexcept {
  for (uint64_t frame = stage.next_fed_until; stage.next && frame < end_frame; frame += scratch.frames()) {
    const auto piece = scratch.first(std::min<uint64_t>(scratch.frames(), end_frame - frame));
    for (size_t c = 0; c < channels_; ++c) stage.input->read(c, frame, piece[c]);
    stage.next->process(piece);
  }
  stage.next_fed_until = end_frame;
}

void Equalizer::take_offer() noexcept {
  Handover offered = Handover::kOffered;
  if (!handover_.compare_exchange_strong(offered, Handover::kFading)) return;
  const uint64_t now = frames_done_.load(std::memory_order_relaxed);
  for (const Stage& stage : stages_) {
    if (stage.next && now - stage.next_fed_until > kMostCatchUpFrames) {
      handover_.store(Handover::kTooLate, std::memory_order_release);
      return;
    }
  }
  for (Stage& stage : stages_) feed_next(stage, now, incoming_);
  if (is_at_rest() || stages_[kDry].playing->is_silent()) skip_dry_glide();
  if (is_at_rest()) return end_fade();
  fading_ = true;
  faded_frames_ = 0;
  rings_until_frame_ = std::max<uint64_t>(rings_until_frame_, now + fade_frames_ + ringing_frames_);
}

void Equalizer::end_fade() noexcept {
  for (Stage& stage : stages_) {
    if (stage.next) stage.playing.swap(stage.next);
  }
  fading_ = false;
  handover_.store(Handover::kFaded, std::memory_order_release);
}

void Equalizer::process(std::span<float> frames) noexcept {
  const FlushDenormals flush;
  if (handover_.load(std::memory_order_acquire) == Handover::kOffered) take_offer();
  if (!changeable_ || std::ranges::any_of(frames, [](float sample) { return sample != 0; })) {
    rings_until_frame_ =
        std::max<uint64_t>(rings_until_frame_, frames_done_ + frames.size() / channels_ + ringing_frames_);
  } else if (is_at_rest()) {
    return;
  }
  while (!frames.empty()) {
    const size_t count = std::min(frames.size(), wet_.frames() * channels_);
    process_piece(frames.first(count));
    frames = frames.subspan(count);
  }
}

void Equalizer::process_piece(std::span<float> frames) noexcept {
  const size_t count = frames.size() / channels_;
  const uint64_t now = frames_done_.load(std::memory_order_relaxed);
  const std::span<const std::span<float>> wet = wet_.first(count);
  const std::span<const std::span<float>> dry = dry_.first(count);
  const bool hears_dry = fading_ || !stages_[kDry].playing->is_silent();
  silence_broken_samples(frames);
  for (size_t c = 0; c < channels_; ++c) {
    extract_channel(frames, channels_, c, wet[c]);
    input_history_.write(c, now, wet[c]);
    if (hears_dry) std::ranges::copy(wet[c], dry[c].begin());
  }
  run_stage(stages_[kRoom], wet);
  for (size_t c = 0; c < channels_; ++c) room_history_.write(c, now, wet[c]);
  run_stage(stages_[kTone], wet);
  if (hears_dry) {
    run_stage(stages_[kDry], dry);
    apply_dry_gain(dry);
  }
  for (size_t c = 0; c < channels_; ++c) {
    if (hears_dry) add_samples(wet[c], dry[c], wet[c]);
    insert_channel(wet[c], channels_, c, frames);
  }
  frames_done_.store(now + count, std::memory_order_release);

  faded_frames_ += count;
  if (fading_ && faded_frames_ >= fade_frames_) end_fade();
}

void Equalizer::run_stage(Stage& stage, std::span<const std::span<float>> channels) noexcept {
  if (!fading_ || !stage.next) return stage.playing->process(channels);
  const std::span<const std::span<float>> incoming = incoming_.first(channels[0].size());
  for (size_t c = 0; c < channels_; ++c) std::ranges::copy(channels[c], incoming[c].begin());
  stage.playing->process(channels);
  stage.next->process(incoming);
  for (size_t c = 0; c < channels_; ++c) {
    for (size_t n = 0; n < channels[c].size(); ++n) {
      const float progress = std::min(static_cast<float>(faded_frames_ + n) / fade_frames_, 1.0F);
      channels[c][n] += (incoming[c][n] - channels[c][n]) * fade_curve(progress);
    }
  }
}

void Equalizer::apply_dry_gain(std::span<const std::span<float>> channels) noexcept {
  const float wanted = wanted_dry_gain_;
  for (size_t n = 0; n < channels[0].size(); ++n) {
    const float gain = dry_gain_.next(wanted);
    for (const std::span<float> samples : channels) samples[n] *= gain;
  }
}

void Equalizer::skip_dry_glide() noexcept {
  dry_gain_ = SmoothGain(wanted_dry_gain_, rate_hz_, kDryGainStepSeconds);
}

}  // namespace twiddle
