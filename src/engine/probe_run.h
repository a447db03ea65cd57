#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <optional>

#include "audio/audio_host.h"
#include "engine/probe_flow.h"
#include "engine/route.h"

namespace twiddle {

/// One probe, from the opening of its streams to its recording or its failure. For any thread but the audio
/// thread.
class ProbeRun : public std::enable_shared_from_this<ProbeRun> {
public:
  /// `news` is rung when there is something for watch() to see, or state() has changed.
  ProbeRun(Probe probe, const Route& route, std::shared_ptr<Wakeup> news);

  /// What to ask of the host, but for `connect`.
  StreamRequest request(Direction direction) const;

  // The streams' callbacks. A stream that opens twice has had a gap, so the run then fails.
  std::shared_ptr<AudioCallback> connect_input(const StreamInfo& info,
                                               std::shared_ptr<AudioCallback> analysis);
  std::shared_ptr<AudioCallback> connect_output(const StreamInfo& info, const DeviceSearch& search);

  /// Moves it on, by how the streams stand that were requested for it.
  void watch(const StreamStatus& input, const StreamStatus& output, const DeviceSearch* search,
             double now_seconds);

  // Both fade the signal out. Only a run that is under way can fail.
  void stop();
  void fail(std::string problem);

  bool is_under_way() const;

  /// It is under way, or its fade has yet to be heard.
  bool needs_devices() const;

  ProbeState state() const;

private:
  class Listener;
  class Player;

  void connect(Direction direction, const StreamInfo& info);
  void prepare_sound(const StreamInfo& info, const DeviceSearch& search);

  // With the mutex held.
  bool is_going() const;
  void end(ProbeState::Stage stage, std::string problem = {});
  void begin_when_ready();
  void finish();
  std::string trouble_with(Direction direction, const StreamStatus& status) const;
  std::string trouble_with_system_path(const DeviceSearch& search) const;
  std::string trouble_with_time(double now_seconds);

  const Probe probe_;
  const std::string input_device_;
  const std::string output_device_;
  const std::shared_ptr<Wakeup> news_;

  mutable std::mutex mutex_;
  ProbeState state_{.stage = ProbeState::Stage::kOpening};
  std::optional<StreamInfo> input_;
  std::optional<StreamInfo> output_;
  std::string heard_output_id_;
  std::optional<ProbeSound> sound_;
  std::optional<double> opening_since_seconds_;
  bool is_output_running_ = false;
  std::unique_ptr<ProbeFlow> flow_;
  std::atomic<ProbeFlow*> ready_flow_{nullptr};  ///< The same, for the audio threads.
};

}  // namespace twiddle
