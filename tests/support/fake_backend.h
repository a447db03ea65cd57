#pragma once

#include <algorithm>
#include <atomic>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "audio/device_backend.h"

namespace twiddle::test {

/// Devices that do only what a test tells them, on the test's thread. It starts with the input "mic" and the
/// output "speakers", in stereo at 48 kHz. Streams open on the engine's own thread, so wait for is_open().
///
/// Its time moves only by push_input() and pass_time().
class FakeBackend final : public DeviceBackend {
public:
  static Device device(Direction direction, const std::string& id, size_t channels = 2,
                       double rate_hz = 48000) {
    return {.direction = direction,
            .name = id,
            .id = id,
            .host = "Fake",
            .channels = channels,
            .rate_hz = rate_hz};
  }

  FakeBackend() {
    plug(device(Direction::kInput, "mic"));
    plug(device(Direction::kOutput, "speakers"));
  }

  /// Hands over interleaved frames in calls of 10 ms. False if nobody listens.
  bool push_input(std::span<const float> frames, const std::string& id = "mic") {
    return deliver(frames, id, true);
  }

  /// The same with no time passing, as a server catches up after a delay.
  bool push_late_input(std::span<const float> frames, const std::string& id = "mic") {
    return deliver(frames, id, false);
  }

  /// Interleaved frames, taken in calls of 10 ms. None if nobody plays.
  std::vector<float> pull_output(size_t frame_count, const std::string& id = "speakers") {
    const std::lock_guard lock(mutex_);
    const FakeStream* stream = running_stream(id);
    if (stream == nullptr) return {};
    std::vector<float> frames(frame_count * stream->opened.format.channels);
    for (size_t at = 0; at < frames.size(); at += stream->call_samples())
      stream->callback->process(
          {}, std::span(frames).subspan(at, std::min(stream->call_samples(), frames.size() - at)));
    return frames;
  }

  /// No callback comes meanwhile.
  void pass_time(double seconds) { now_seconds_ = now_seconds_ + seconds; }

  void report_dropout(const std::string& id) {
    const std::lock_guard lock(mutex_);
    if (const FakeStream* stream = running_stream(id)) stream->callback->note_dropout();
  }

  /// The first of a direction becomes its default.
  void plug(Device plugged) {
    change([&] {
      plugged.is_default = std::ranges::count(devices_, plugged.direction, &Device::direction) == 0;
      devices_.push_back(plugged);
    });
  }

  void unplug(const std::string& id) {
    change([&] {
      std::erase_if(devices_, [&](const Device& other) { return other.id == id; });
      for (FakeStream* stream : streams_) stream->is_dead = stream->is_dead || stream->opened.device_id == id;
    });
  }

  /// A new device takes its name, and the server moves the streams over.
  void change_profile(const std::string& id, double rate_hz) {
    change([&] {
      Device& changed = *std::ranges::find(devices_, id, &Device::id);
      changed.rate_hz = rate_hz;
      ++changed.instance;
    });
  }

  void make_default(Direction direction, const std::string& id) {
    change([&] {
      for (Device& other : devices_) {
        if (other.direction == direction) other.is_default = other.id == id;
      }
    });
  }

  void kill_server() {
    change([&] {
      has_server_ = false;
      for (FakeStream* stream : streams_) stream->is_dead = true;
    });
  }

  void restart_server() {
    change([&] { has_server_ = true; });
  }

  bool is_open(const std::string& id) const {
    const std::lock_guard lock(mutex_);
    return running_stream(id) != nullptr;
  }

  size_t open_count() const { return open_count_; }
  size_t search_count() const { return search_count_; }

private:
  struct FakeStream final : Stream {
    FakeStream(FakeBackend& backend, const Device& on)
        : owner(backend),
          opened{.device_name = on.name,
                 .device_id = on.id,
                 .format = {on.rate_hz, stream_speakers(on)},
                 .typical_call_frames = static_cast<size_t>(on.rate_hz / 100)},
          is_output(on.direction == Direction::kOutput) {}
    FakeStream(const FakeStream&) = delete;
    FakeStream& operator=(const FakeStream&) = delete;
    ~FakeStream() override {
      const std::lock_guard lock(owner.mutex_);
      std::erase(owner.streams_, this);
    }

    const StreamInfo& info() const override { return opened; }
    void start(std::shared_ptr<AudioCallback> started) override {
      const std::lock_guard lock(owner.mutex_);
      callback = std::move(started);
    }
    bool is_active() const override { return !is_dead; }
    size_t call_samples() const { return opened.typical_call_frames * opened.format.channels; }

    FakeBackend& owner;
    StreamInfo opened;
    bool is_output;
    std::shared_ptr<AudioCallback> callback;
    std::atomic<bool> is_dead{false};
  };

  void ring_on_change(std::shared_ptr<Wakeup> wakeup) override {
    const std::lock_guard lock(mutex_);
    listeners_.push_back(std::move(wakeup));
  }

  DeviceSearch search() override {
    const std::lock_guard lock(mutex_);
    ++search_count_;
    return has_server_ ? DeviceSearch{devices_} : DeviceSearch{.server_problem = kServerIsGone};
  }

  std::unique_ptr<Stream> open(const Device& wanted, Stream::Options /*options*/) override {
    const std::lock_guard lock(mutex_);
    if (!has_server_) throw std::runtime_error(kServerIsGone);
    if (std::ranges::count(devices_, wanted.id, &Device::id) == 0) throw NoSuchDevice(wanted.id + " is gone");
    auto stream = std::make_unique<FakeStream>(*this, wanted);
    streams_.push_back(stream.get());
    ++open_count_;
    return stream;
  }

  bool has_hardware_changed() const override { return false; }
  void release_hardware() override {}

  double now_seconds() const noexcept override { return now_seconds_; }

  template <class Change>
  void change(const Change& make) {
    const std::lock_guard lock(mutex_);
    make();
    for (const std::shared_ptr<Wakeup>& listener : listeners_) listener->ring();
  }

  const FakeStream* running_stream(const std::string& id) const {
    const auto found = std::ranges::find_if(streams_, [&](const FakeStream* stream) {
      return stream->opened.device_id == id && stream->callback && !stream->is_dead;
    });
    return found == streams_.end() ? nullptr : *found;
  }

  bool deliver(std::span<const float> frames, const std::string& id, bool takes_time) {
    const std::lock_guard lock(mutex_);
    const FakeStream* stream = running_stream(id);
    if (stream == nullptr) return false;
    const StreamFormat format = stream->opened.format;
    for (size_t at = 0; at < frames.size(); at += stream->call_samples()) {
      const std::span<const float> call =
          frames.subspan(at, std::min(stream->call_samples(), frames.size() - at));
      if (takes_time) pass_time(call.size() / format.rate_hz / format.channels);
      stream->callback->process(call, {});
      for (const FakeStream* other : streams_) {  // An empty call, so that no output seems to stall.
        if (other->is_output && other->callback) other->callback->process({}, {});
      }
    }
    return true;
  }

  static constexpr const char* kServerIsGone = "the sound server has stopped";

  mutable std::mutex mutex_;
  std::vector<Device> devices_;
  std::vector<FakeStream*> streams_;
  std::vector<std::shared_ptr<Wakeup>> listeners_;
  bool has_server_ = true;
  std::atomic<double> now_seconds_{0};
  std::atomic<size_t> open_count_{0};
  std::atomic<size_t> search_count_{0};
};

}  // namespace twiddle::test
