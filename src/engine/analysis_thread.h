#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "engine/feed.h"
#include "engine/live_analysis.h"
#include "engine/recent_sound.h"
#include "engine/recording.h"
#include "engine/worker.h"

namespace twiddle {

/// Drains the feeds through the analyzers and publishes snapshots. It never waits for a frame to be drawn,
/// and sleeps while no sound comes. For any thread but the audio thread.
class AnalysisThread {
public:
  /// `on_news` is called after each new snapshot.
  explicit AnalysisThread(std::function<void()> on_news);

  /// For the source to ring.
  const std::shared_ptr<Wakeup>& wakeup() const { return wakeup_; }

  /// Each may be null.
  void set_source(std::shared_ptr<Feed> feed);
  void set_after_eq(std::shared_ptr<Feed> feed);

  /// May be null. The sound that has come so far goes to the recording before it, which can take a moment.
  void set_recording(std::shared_ptr<Recording> recording);

  void configure(const AnalysisSettings& settings);
  AnalysisSettings settings() const { return wanted().settings; }

  /// Nothing while there is no source.
  std::optional<SoundLayout> source_layout() const;

  Snapshot snapshot() const;
  RecentSound::Clip recent_sound() const { return recent_.clip(); }

  /// Since the last call; a few seconds of them at most.
  TunerReadings take_readings();
  const SpectrogramHistory& history() const { return history_; }

private:
  using Clock = std::chrono::steady_clock;

  struct Wanted {
    std::shared_ptr<Feed> source;
    std::shared_ptr<Feed> after_eq;
    AnalysisSettings settings;

    bool operator==(const Wanted&) const = default;
  };

  Wanted wanted() const;

  // With `step_mutex_` held.
  Rest step();
  void follow(const Wanted& wanted);
  std::span<const float> read_source();
  bool analyse_what_came(LiveAnalysis& analysis);
  void publish();

  const std::function<void()> on_news_;
  const std::shared_ptr<Wakeup> wakeup_ = std::make_shared<Wakeup>();
  SpectrogramHistory history_;
  RecentSound recent_;

  mutable std::mutex mutex_;  ///< Guards the next three.
  Wanted wanted_;
  Snapshot published_;
  TunerReadings readings_;

  std::mutex step_mutex_;  ///< Guards the rest.
  Wanted current_;
  std::shared_ptr<Recording> recording_;
  std::optional<LiveAnalysis> analysis_;
  std::vector<float> block_;
  Clock::time_point meters_moved_at_;

  Worker worker_;
};

}  // namespace twiddle
