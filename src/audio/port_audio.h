#pragma once

#include <atomic>
#include <chrono>
#include <memory>
#include <vector>

#include "audio/audio_callback.h"
#include "audio/device.h"
#include "audio/port_audio_calls.h"

// PortAudio is not thread-safe and can block for minutes, so only AudioHost's thread uses these classes.
// They throw std::runtime_error.
namespace twiddle {

class PortAudio {
public:
  PortAudio();
  PortAudio(const PortAudio&) = delete;
  PortAudio& operator=(const PortAudio&) = delete;
  ~PortAudio();

  /// The ALSA and JACK devices that were there at the start.
  const std::vector<Device>& devices() const { return devices_; }

  const PortAudioCalls& calls() const { return calls_; }

private:
  void add_devices(PaDeviceIndex index);

  PortAudioCalls calls_;
  std::vector<Device> devices_;
};

/// What the audio thread tells other threads about its stream.
struct StreamHealth {
  using Clock = std::chrono::steady_clock;

  std::atomic<Clock::time_point> last_callback{Clock::now()};
  std::atomic<uint64_t> dropouts{0};

  double quiet_seconds() const {
    return std::chrono::duration<double>(Clock::now() - last_callback.load()).count();
  }
};

class Stream {
public:
  struct Options {
    double buffer_seconds = 0.02;
    bool follows_default = false;  ///< Lets the server move it when the user picks another default.
  };

  Stream(const PortAudio& port_audio, const Device& device, Options options,
         std::shared_ptr<StreamHealth> health);
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream();

  const StreamInfo& info() const { return info_; }
  void start(std::shared_ptr<AudioCallback> callback);
  bool is_active() const;

private:
  void on_frames(const float* in, float* out, size_t frame_count, bool dropped_out) noexcept;

  PortAudioCalls calls_;
  Device device_;
  StreamInfo info_;
  std::shared_ptr<StreamHealth> health_;
  std::shared_ptr<AudioCallback> callback_;
  std::vector<float> picked_;
  size_t settling_frames_ = 0;
  void* stream_ = nullptr;
  bool has_started_ = false;
};

}  // namespace twiddle
