#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "engine/feed.h"
#include "engine/live_analysis.h"
#include "engine/worker.h"

namespace twiddle {

/// Drains the feeds through the analyzers and publishes snapshots. It never waits for a frame to be drawn.
/// For any thread but the audio thread.
class AnalysisThread {
public:
  AnalysisThread();

  /// Each may be null.
  void set_source(std::shared_ptr<Feed> feed);
  void set_after_eq(std::shared_ptr<Feed> feed);
  void set_recording(std::shared_ptr<Recording> recording);

  void configure(const AnalysisSettings& settings);
  Snapshot snapshot() const;

  /// Since the last call; a few seconds of them at most.
  std::vector<PitchReading> take_pitch_readings();
  const SpectrogramHistory& history() const { return history_; }

private:
  struct Wanted {
    std::shared_ptr<Feed> source;
    std::shared_ptr<Feed> after_eq;
    std::shared_ptr<Recording> recording;
    AnalysisSettings settings;
  };

  void step();

  mutable std::mutex mutex_;
  Wanted wanted_;
  Snapshot published_;
  std::vector<PitchReading> pitch_readings_;
  SpectrogramHistory history_;

  // The thread's own.
  std::shared_ptr<Feed> source_;
  std::optional<LiveAnalysis> analysis_;
  std::vector<float> block_;
  int idle_steps_ = 0;

  Worker worker_;
};

}  // namespace twiddle
