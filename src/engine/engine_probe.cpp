// How the engine lends its devices to a probe.
#include "engine/capture.h"
#include "engine/engine.h"
#include "engine/probe_run.h"

namespace twiddle {
namespace {

/// For a fade to pass a probe's buffer, also on a busy computer.
constexpr std::chrono::milliseconds kLongestProbeFade{800};
constexpr std::chrono::milliseconds kProbeFadeLook{5};

}  // namespace

void Engine::start_probe(const Probe& probe) {
  const std::lock_guard lock(mutex_);
  if (probe_) probe_->stop();
  probe_ = std::make_shared<ProbeRun>(probe, route_, controls_->news);
  hand_over_devices();
  controls_->news->ring();
}

void Engine::stop_probe() {
  const std::lock_guard lock(mutex_);
  if (!probe_) return;
  std::exchange(probe_, nullptr)->stop();
  hand_over_devices();
}

bool Engine::fade_last_probe() {
  std::unique_lock lock(mutex_);
  is_ending_ = true;
  const std::shared_ptr<ProbeRun> run = probe_on_devices_;
  lock.unlock();
  if (!run) return false;
  run->stop();
  for (const auto end = Clock::now() + kLongestProbeFade; run->needs_devices() && Clock::now() < end;)
    std::this_thread::sleep_for(kProbeFadeLook);
  return true;
}

void Engine::watch_probe() {
  const std::lock_guard lock(mutex_);
  if (!probe_on_devices_) return;
  probe_on_devices_->watch(host_.status(Direction::kInput), host_.status(Direction::kOutput),
                           host_.last_search().get(), backend_->now_seconds());
  hand_over_devices();
}

/// To the latest probe, or back to the route.
void Engine::hand_over_devices() {
  if (is_ending_ || (probe_on_devices_ && probe_on_devices_->needs_devices())) return;
  std::shared_ptr<ProbeRun> next = probe_ && probe_->is_under_way() ? probe_ : nullptr;
  if (next == probe_on_devices_) return;
  probe_on_devices_ = std::move(next);
  request_input();
  request_output();
}

void Engine::request_for_probe(Direction direction, uint64_t number) {
  StreamRequest request = probe_on_devices_->request(direction);
  request.connect = [this, direction, number, run = probe_on_devices_](const StreamInfo& info) {
    return direction == Direction::kInput ? run->connect_input(info, connect_probe_analysis(number, info))
                                          : run->connect_output(info, *host_.last_search());
  };
  host_.request(direction, std::move(request));
}

std::shared_ptr<AudioCallback> Engine::connect_probe_analysis(uint64_t number, const StreamInfo& info) {
  const std::lock_guard lock(mutex_);
  const bool is_analysed = options_.analyses && number == input_number_ && route_.source == Source::kInput;
  return std::make_shared<Capture>(*backend_, is_analysed ? feed_analysis(info.format) : nullptr);
}

}  // namespace twiddle
