#pragma once

#include <atomic>
#include <memory>
#include <vector>

#include "audio/device_backend.h"
#include "audio/portaudio/plugin_tuning.h"
#include "audio/portaudio/port_audio_calls.h"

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

  /// From then on, this copy can open nothing on JACK.
  void note_jack_lost() { is_jack_lost_ = true; }
  bool is_jack_lost() const { return is_jack_lost_; }

private:
  void add_devices(PaDeviceIndex index);

  PortAudioCalls calls_;
  std::vector<Device> devices_;
  bool is_jack_lost_ = false;
};

class PortAudioStream final : public Stream {
public:
  PortAudioStream(PortAudio& port_audio, const Device& device, Options options, bool has_own_curve);
  PortAudioStream(const PortAudioStream&) = delete;
  PortAudioStream& operator=(const PortAudioStream&) = delete;
  ~PortAudioStream() override;

  const StreamInfo& info() const override { return info_; }
  void start(std::shared_ptr<AudioCallback> callback) override;
  bool is_active() const override;
  void raise_priority() override;

private:
  void on_frames(const float* in, float* out, size_t frame_count, bool dropped_out) noexcept;

  PortAudio& port_audio_;
  PortAudioCalls calls_;
  Device device_;
  StreamInfo info_;
  std::shared_ptr<AudioCallback> callback_;
  PluginTuning tuning_;
  std::atomic<pid_t> callback_thread_id_{0};
  bool wants_priority_ = false;
  size_t settling_frames_ = 0;
  void* stream_ = nullptr;
  bool has_started_ = false;
};

}  // namespace twiddle
