#include "engine/analysis_thread.h"

namespace twiddle {
namespace {

constexpr size_t kAnalysisBlockSamples = 16384;
constexpr size_t kMostWaitingReadings = 1000;

/// Settings too heavy for the machine must not keep the thread from seeing lighter ones.
constexpr std::chrono::milliseconds kLongestStep{100};

/// When the sound stays away for this long, the meters start to fall, in steps that look even.
constexpr double kSoundIsOverSeconds = 0.1;
constexpr double kMeterFallStepSeconds = 1.0 / 30;

}  // namespace

AnalysisThread::AnalysisThread(std::function<void()> on_news)
    : on_news_(std::move(on_news)), block_(kAnalysisBlockSamples), worker_(wakeup_, [this] {
        const std::lock_guard stepping(step_mutex_);
        return step();
      }) {}

void AnalysisThread::set_source(std::shared_ptr<Feed> feed) {
  const std::lock_guard lock(mutex_);
  wanted_.source = std::move(feed);
  wakeup_->ring();
}

void AnalysisThread::set_after_eq(std::shared_ptr<Feed> feed) {
  const std::lock_guard lock(mutex_);
  wanted_.after_eq = std::move(feed);
  wakeup_->ring();
}

void AnalysisThread::set_recording(std::shared_ptr<Recording> recording) {
  const FlushDenormals flush;
  const std::lock_guard stepping(step_mutex_);
  step();
  if (current_.source) {
    while (!read_source().empty()) continue;  // What heavy settings have left.
  }
  recording_ = std::move(recording);
  wakeup_->ring();
}

void AnalysisThread::configure(const AnalysisSettings& settings) {
  const std::lock_guard lock(mutex_);
  if (std::exchange(wanted_.settings, settings) != settings) wakeup_->ring();
}

AnalysisThread::Wanted AnalysisThread::wanted() const {
  const std::lock_guard lock(mutex_);
  return wanted_;
}

std::optional<SoundLayout> AnalysisThread::source_layout() const {
  const std::shared_ptr<Feed> source = wanted().source;
  return source ? std::optional(source->layout()) : std::nullopt;
}

Snapshot AnalysisThread::snapshot() const {
  const std::lock_guard lock(mutex_);
  return published_;
}

TunerReadings AnalysisThread::take_readings() {
  const std::lock_guard lock(mutex_);
  return std::exchange(readings_, {});
}

Rest AnalysisThread::step() {
  const Wanted now_wanted = wanted();
  const bool has_changed = now_wanted != current_;
  if (has_changed) follow(now_wanted);
  if (!analysis_) {
    if (has_changed) publish();
    return kUntilWoken;
  }
  const bool has_heard = analyse_what_came(*analysis_);
  const bool meters_fall = !has_heard && !analysis_->are_meters_at_rest();
  const Clock::time_point before = std::exchange(meters_moved_at_, Clock::now());
  const Rest source_rest = current_.source->rest();
  if (meters_fall && !source_rest)
    analysis_->idle(std::chrono::duration<double>(meters_moved_at_ - before).count());
  if (has_changed || has_heard || meters_fall) publish();
  if (source_rest) return source_rest;
  if (has_heard) return kSoundIsOverSeconds;
  return meters_fall ? kMeterFallStepSeconds : kUntilWoken;
}

void AnalysisThread::follow(const Wanted& wanted) {
  if (wanted.source != current_.source) {
    while (current_.source && recording_ && !read_source().empty()) continue;
    analysis_.reset();
    recent_.restart(wanted.source ? wanted.source->layout() : SoundLayout());
    if (wanted.source) analysis_.emplace(wanted.source->layout(), wanted.settings, history_);
  }
  if (analysis_) analysis_->configure(wanted.settings);
  current_ = wanted;
}

/// The recording gets it on the way.
std::span<const float> AnalysisThread::read_source() {
  const Piece piece = current_.source->read(block_);
  silence_broken_samples(piece.frames);
  recent_.push(piece.frames);
  if (recording_ && !piece.frames.empty()) recording_->write(current_.source->layout(), piece);
  return piece.frames;
}

bool AnalysisThread::analyse_what_came(LiveAnalysis& analysis) {
  bool has_heard = false;
  for (const Clock::time_point deadline = Clock::now() + kLongestStep; Clock::now() < deadline;) {
    const std::span<const float> frames = read_source();
    if (!frames.empty()) analysis.push(frames);
    const std::span<const float> after =
        current_.after_eq ? current_.after_eq->read(block_).frames : std::span<float>();
    if (!after.empty()) analysis.push_after_eq(current_.after_eq->layout(), after);
    if (frames.empty() && after.empty()) return has_heard;
    has_heard = true;
  }
  wakeup_->ring();
  return has_heard;
}

void AnalysisThread::publish() {
  Snapshot snapshot = analysis_ ? analysis_->snapshot() : Snapshot();
  // Once the sound is over, it would show a curve that may since have changed.
  if (!current_.after_eq || (analysis_ && analysis_->are_meters_at_rest())) snapshot.after_eq.reset();
  {
    const std::lock_guard lock(mutex_);
    std::swap(published_, snapshot);
    if (readings_.size() > kMostWaitingReadings) readings_ = {};
    if (analysis_) readings_.append(analysis_->take_readings());
  }
  on_news_();
}

}  // namespace twiddle
