#include "eq/equalizer.h"

#include <algorithm>

#include "dsp/channels.h"
#include "dsp/denormals.h"
#include "dsp/fade.h"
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

size_t longest_filter(const FirBank& bank) {
  size_t longest = 0;
  for (const std::vector<float>& taps : *bank) longest = std::max(longest, taps.size());
  return longest;
}

}  // namespace

Equalizer::Equalizer(StreamFormat format, const EqFilters& filters, Options options)
    : changeable_(options.changeable),
      channels_(format.channels),
      typical_call_frames_(options.typical_call_frames),
      fade_frames_(format.frames_in(kFadeSeconds)),
      input_history_(channels_, options.changeable ? format.frames_in(kHistorySeconds) : 0),
      room_history_(channels_, input_history_.capacity()),
      stages_{Stage{&input_history_, filters.room}, Stage{&room_history_, filters.tone},
              Stage{&input_history_, filters.dry}},
      wet_(std::max<size_t>(typical_call_frames_, 1024)),
      dry_(wet_.size()),
      incoming_(wet_.size()) {
  for (Stage& stage : stages_) stage.playing = make_convolvers(stage.taps);
  ringing_frames_ = ringing_frames();
}

size_t Equalizer::ringing_frames() const {
  return std::max(longest_filter(stages_[kRoom].taps) + longest_filter(stages_[kTone].taps),
                  longest_filter(stages_[kDry].taps));
}

std::vector<Convolver> Equalizer::make_convolvers(const FirBank& taps) const {
  std::vector<Convolver> convolvers;
  convolvers.reserve(channels_);
  for (const std::vector<float>& channel_taps : *taps)
    convolvers.emplace_back(channel_taps, Convolver::Tuning{typical_call_frames_, convolvers.size()});
  return convolvers;
}

void Equalizer::change_to(const EqFilters& filters) {
  const std::array banks{filters.room, filters.tone, filters.dry};
  for (size_t i = 0; i < stages_.size(); ++i) {
    if (banks[i] == stages_[i].taps) continue;
    stages_[i].next = make_convolvers(banks[i]);
    stages_[i].taps = banks[i];
    prime(stages_[i]);
  }
  ringing_frames_ = ringing_frames();
  offer();
}

/// Starts the new convolvers far enough in the past, with the sound faded in: an echo would repeat an
/// abrupt start as a click.
void Equalizer::prime(Stage& stage) {
  const uint64_t now = frames_done_.load(std::memory_order_acquire);
  const size_t lead = std::min(longest_filter(stage.taps) + fade_frames_, stage.input->capacity() * 3 / 4);
  const bool has_past = now < rings_until_frame_;
  stage.next_fed_until = has_past ? 0 : now;
  if (!has_past || now <= lead) return;
  std::vector<float> opening(fade_frames_);
  for (size_t c = 0; c < channels_; ++c) {
    stage.input->read(c, now - lead, opening);
    for (size_t n = 0; n < fade_frames_; ++n) opening[n] *= fade_curve(static_cast<float>(n) / fade_frames_);
    stage.next[c].process(opening);
  }
  stage.next_fed_until = now - lead + fade_frames_;
}

void Equalizer::offer() {
  const FlushDenormals flush;
  std::vector<float> scratch(kMostCatchUpFrames);
  for (int round = 0; round < 2; ++round) {  // The second takes what arrived during the first.
    for (Stage& stage : stages_) {
      if (stage.next.empty()) continue;
      // After a long stall of this thread, the sound that they need next has been overwritten.
      if (frames_done_.load() - stage.next_fed_until > stage.input->capacity() * 7 / 8) {
        stage.next = make_convolvers(stage.taps);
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
    for (Stage& stage : stages_) stage.next.clear();
    handover_.store(Handover::kIdle, std::memory_order_release);
  }
  return state == Handover::kIdle || state == Handover::kFaded;
}

bool Equalizer::withdraw() {
  Handover offered = Handover::kOffered;
  return is_at_rest() && handover_.compare_exchange_strong(offered, Handover::kIdle);
}

void Equalizer::feed_next(Stage& stage, uint64_t end_frame, std::span<float> scratch) const noexcept {
  for (size_t c = 0; c < stage.next.size(); ++c) {
    for (uint64_t frame = stage.next_fed_until; frame < end_frame; frame += scratch.size()) {
      const std::span<float> piece = scratch.first(std::min<uint64_t>(scratch.size(), end_frame - frame));
      stage.input->read(c, frame, piece);
      stage.next[c].process(piece);
    }
  }
  stage.next_fed_until = end_frame;
}

void Equalizer::take_offer() noexcept {
  Handover offered = Handover::kOffered;
  if (!handover_.compare_exchange_strong(offered, Handover::kFading)) return;
  const uint64_t now = frames_done_.load(std::memory_order_relaxed);
  for (const Stage& stage : stages_) {
    if (!stage.next.empty() && now - stage.next_fed_until > kMostCatchUpFrames) {
      handover_.store(Handover::kTooLate, std::memory_order_release);
      return;
    }
  }
  for (Stage& stage : stages_) feed_next(stage, now, incoming_);
  if (is_at_rest()) return end_fade();
  fading_ = true;
  faded_frames_ = 0;
  rings_until_frame_ = std::max<uint64_t>(rings_until_frame_, now + fade_frames_ + ringing_frames_);
}

void Equalizer::end_fade() noexcept {
  for (Stage& stage : stages_) {
    if (!stage.next.empty()) stage.playing.swap(stage.next);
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
    const size_t count = std::min(frames.size(), wet_.size() * channels_);
    process_piece(frames.first(count));
    frames = frames.subspan(count);
  }
}

void Equalizer::process_piece(std::span<float> frames) noexcept {
  const size_t count = frames.size() / channels_;
  const uint64_t now = frames_done_.load(std::memory_order_relaxed);
  const std::span<float> wet = std::span(wet_).first(count);
  const std::span<float> dry = std::span(dry_).first(count);
  silence_broken_samples(frames);
  for (size_t c = 0; c < channels_; ++c) {
    const bool hears_dry = fading_ || !stages_[kDry].playing[c].is_silent();
    extract_channel(frames, channels_, c, wet);
    input_history_.write(c, now, wet);
    if (hears_dry) std::ranges::copy(wet, dry.begin());
    run_stage(stages_[kRoom], c, wet);
    room_history_.write(c, now, wet);
    run_stage(stages_[kTone], c, wet);
    if (hears_dry) {
      run_stage(stages_[kDry], c, dry);
      add_samples(wet, dry, wet);
    }
    insert_channel(wet, channels_, c, frames);
  }
  frames_done_.store(now + count, std::memory_order_release);

  faded_frames_ += count;
  if (fading_ && faded_frames_ >= fade_frames_) end_fade();
}

void Equalizer::run_stage(Stage& stage, size_t channel, std::span<float> samples) noexcept {
  if (!fading_ || stage.next.empty()) {
    stage.playing[channel].process(samples);
    return;
  }
  const std::span<float> incoming = std::span(incoming_).first(samples.size());
  std::ranges::copy(samples, incoming.begin());
  stage.playing[channel].process(samples);
  stage.next[channel].process(incoming);
  for (size_t n = 0; n < samples.size(); ++n) {
    const float progress = std::min(static_cast<float>(faded_frames_ + n) / fade_frames_, 1.0F);
    samples[n] += (incoming[n] - samples[n]) * fade_curve(progress);
  }
}

}  // namespace twiddle
