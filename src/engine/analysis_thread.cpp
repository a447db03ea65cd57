#include "engine/analysis_thread.h"

namespace twiddle {
namespace {

constexpr std::chrono::milliseconds kAnalysisPeriod{10};
constexpr size_t kAnalysisBlockSamples = 16384;
constexpr size_t kMostWaitingReadings = 1000;

/// Settings too heavy for the machine must not keep the thread from seeing lighter ones.
constexpr std::chrono::milliseconds kLongestStep{100};

}  // namespace

AnalysisThread::AnalysisThread()
    : block_(kAnalysisBlockSamples), worker_([this] {
        step();
        return kAnalysisPeriod;
      }) {}

void AnalysisThread::set_source(std::shared_ptr<Feed> feed) {
  const std::lock_guard lock(mutex_);
  wanted_.source = std::move(feed);
}

void AnalysisThread::set_after_eq(std::shared_ptr<Feed> feed) {
  const std::lock_guard lock(mutex_);
  wanted_.after_eq = std::move(feed);
}

void AnalysisThread::set_recording(std::shared_ptr<Recording> recording) {
  const std::lock_guard lock(mutex_);
  wanted_.recording = std::move(recording);
}

void AnalysisThread::configure(const AnalysisSettings& settings) {
  const std::lock_guard lock(mutex_);
  wanted_.settings = settings;
}

Snapshot AnalysisThread::snapshot() const {
  const std::lock_guard lock(mutex_);
  return published_;
}

std::vector<PitchReading> AnalysisThread::take_pitch_readings() {
  const std::lock_guard lock(mutex_);
  return std::exchange(pitch_readings_, {});
}

void AnalysisThread::step() {
  Wanted wanted;
  {
    const std::lock_guard lock(mutex_);
    wanted = wanted_;
  }
  if (wanted.source != source_) {
    source_ = wanted.source;
    analysis_.reset();
    if (source_) analysis_.emplace(source_->format(), wanted.settings, history_);
  }
  Snapshot snapshot;
  if (analysis_) {
    analysis_->configure(wanted.settings);
    if (++idle_steps_ > 10) analysis_->idle(std::chrono::duration<double>(kAnalysisPeriod).count());
    const auto deadline = std::chrono::steady_clock::now() + kLongestStep;
    for (bool busy = true; busy && std::chrono::steady_clock::now() < deadline;) {
      const std::span<float> frames = std::span(block_).first(source_->read(block_));
      silence_broken_samples(frames);
      if (!frames.empty()) {
        analysis_->push(frames, wanted.recording.get());
        idle_steps_ = 0;
      }
      const size_t after_count = wanted.after_eq ? wanted.after_eq->read(block_) : 0;
      if (after_count > 0)
        analysis_->push_after_eq(wanted.after_eq->format(), std::span(block_).first(after_count));
      busy = std::max(frames.size(), after_count) > block_.size() / 2;
    }
    snapshot = analysis_->snapshot();
    snapshot.overruns = source_->overruns();
    if (!wanted.after_eq) snapshot.after_eq.reset();
  }
  const std::lock_guard lock(mutex_);
  std::swap(published_, snapshot);
  if (pitch_readings_.size() > kMostWaitingReadings) pitch_readings_.clear();
  for (PitchReading& reading : analysis_ ? analysis_->take_pitch_readings() : std::vector<PitchReading>{})
    pitch_readings_.push_back(std::move(reading));
}

}  // namespace twiddle
