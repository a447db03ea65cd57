#include "audio/portaudio/port_audio.h"

#include <fmt/core.h>
#include <pthread.h>

#include <algorithm>
#include <array>
#include <atomic>

namespace twiddle {
namespace {

constexpr size_t kPickedFrames = 256;

std::atomic<bool> linked_copy_is_spent{false};

/// ALSA's converters and mixers, which are no devices to a user.
bool is_alsa_helper(std::string_view name) {
  constexpr std::array<std::string_view, 15> kPrefixes{
      "sysdefault", "front",      "rear",  "center_lfe", "side",     "surround", "iec958", "spdif",
      "lavrate",    "samplerate", "speex", "upmix",      "vdownmix", "dmix",     "jack"};
  return std::ranges::any_of(kPrefixes, [&](std::string_view prefix) { return name.starts_with(prefix); });
}

/// While it lives, threads that this one starts have real-time priority, if that is granted. ALSA's plug-in
/// for the sound server starts one as a stream opens, and all sound passes through it.
class LendPriority {
public:
  LendPriority() {
    const sched_param urgent{.sched_priority = 1};
    is_lent_ = pthread_getschedparam(pthread_self(), &policy_, &usual_) == 0 &&
               pthread_setschedparam(pthread_self(), SCHED_FIFO, &urgent) == 0;
  }
  ~LendPriority() {
    if (is_lent_) pthread_setschedparam(pthread_self(), policy_, &usual_);
  }
  LendPriority(const LendPriority&) = delete;
  LendPriority& operator=(const LendPriority&) = delete;

private:
  int policy_ = SCHED_OTHER;
  sched_param usual_{};
  bool is_lent_ = false;
};

std::runtime_error stream_error(const Device& device, PaError error) {
  return std::runtime_error(fmt::format("cannot open the {} \"{}\": {}. {}", direction_name(device.direction),
                                        device.name, Pa_GetErrorText(error),
                                        device.is_on_server()
                                            ? "Check that libasound2-plugins is installed, or choose another."
                                            : "Close any program that holds it, or choose another."));
}

}  // namespace

PortAudio::PortAudio() : calls_(linked_copy_is_spent ? PortAudioCalls::of_fresh_copy() : PortAudioCalls{}) {
  if (const PaError error = calls_.initialize(); error != paNoError) {
    throw std::runtime_error(
        fmt::format("cannot start PortAudio: {}. Run with --verbose to see why.", Pa_GetErrorText(error)));
  }
  for (PaDeviceIndex index = 0; index < calls_.device_count(); ++index) add_devices(index);
}

void PortAudio::add_devices(PaDeviceIndex index) {
  const PaDeviceInfo& info = *calls_.device_info(index);
  const bool is_jack = calls_.host_info(info.hostApi)->type == paJACK;
  std::string name = info.name;
  if (!is_jack && is_alsa_helper(name)) return;
  const size_t card_number = name.find(" (hw:");  // It changes with the order of plugging.
  const bool is_virtual = !is_jack && card_number == std::string::npos;
  name = name.substr(0, card_number);
  const std::string host = is_jack ? "JACK" : "ALSA";
  for (const Direction direction : {Direction::kInput, Direction::kOutput}) {
    const bool is_input = direction == Direction::kInput;
    const int channels = is_input ? info.maxInputChannels : info.maxOutputChannels;
    if (channels == 0) continue;
    devices_.push_back({.direction = direction,
                        .name = is_jack ? "JACK: " + name : name,
                        .id = fmt::format("{}:{}", host, name),
                        .host = host,
                        .channels = static_cast<size_t>(is_virtual ? std::min(channels, 2) : channels),
                        .rate_hz = info.defaultSampleRate,
                        .is_default = index == (is_input ? calls_.default_input() : calls_.default_output()),
                        .portaudio_index = index});
  }
}

PortAudio::~PortAudio() {
  // There is no telling whether its JACK server is still there, and without it this would hang.
  if (std::ranges::count(devices_, "JACK", &Device::host) > 0) {
    linked_copy_is_spent = true;
  } else {
    calls_.terminate();
  }
}

PortAudioStream::PortAudioStream(PortAudio& port_audio, const Device& device, Options options)
    : port_audio_(port_audio), calls_(port_audio.calls()), device_(device) {
  if (device.host == "JACK" && port_audio.is_jack_lost())
    throw std::runtime_error("the JACK server has stopped. Sound returns when it is started again.");
  const bool is_input = device.direction == Direction::kInput;
  const Speakers speakers = stream_speakers(device);
  const size_t channels = speakers.size();
  PaStreamParameters parameters{.device = device.portaudio_index,
                                .channelCount = static_cast<int>(std::max(channels, device.opened_channels)),
                                .sampleFormat = paFloat32,
                                .suggestedLatency = options.buffer_seconds};
  const bool follows_default = options.follows_default && device.channels <= 2;
  const std::string alsa_name = follows_default ? "pulse" : fmt::format("pulse:DEVICE=\"{}\"", device.id);
  PaAlsaStreamInfo alsa_info;
  if (device.is_on_server()) {
    PaAlsa_InitializeStreamInfo(&alsa_info);
    alsa_info.deviceString = alsa_name.c_str();
    parameters.device = paUseHostApiSpecificDeviceSpecification;
    parameters.hostApiSpecificStreamInfo = &alsa_info;
  }
  const auto on_portaudio_frames = [](const void* in, void* out, unsigned long frame_count,
                                      const PaStreamCallbackTimeInfo*, PaStreamCallbackFlags flags,
                                      void* self) -> int {
    static_cast<PortAudioStream*>(self)->on_frames(static_cast<const float*>(in), static_cast<float*>(out),
                                                   frame_count,
                                                   (flags & (paInputOverflow | paOutputUnderflow)) != 0);
    return paContinue;
  };
  const LendPriority priority;
  const PaError error =
      calls_.open(&stream_, is_input ? &parameters : nullptr, is_input ? nullptr : &parameters,
                  device.rate_hz, paFramesPerBufferUnspecified, paNoFlag, on_portaudio_frames, this);
  if (error != paNoError) throw stream_error(device, error);
  if (device.host != "JACK") calls_.ask_for_priority(stream_, 1);  // A refusal is silent.

  // ALSA settles for a rate up to 17 cents off the request, so only this one can be trusted.
  const PaStreamInfo& opened = *calls_.stream_info(stream_);
  info_ = {.device_name = device.name,
           .device_id = device.id,
           .format = {opened.sampleRate, speakers},
           .latency_seconds = is_input ? opened.inputLatency : opened.outputLatency,
           .typical_call_frames = static_cast<size_t>(options.buffer_seconds * opened.sampleRate / 4)};
  picked_.resize(kPickedFrames * device.channel_places.size());
  settling_frames_ = info_.format.frames_in(0.25);
}

PortAudioStream::~PortAudioStream() {
  const bool lost_jack = device_.host == "JACK" && has_started_ && !is_active();
  if (lost_jack) {
    port_audio_.note_jack_lost();
  } else {
    calls_.close(stream_);
  }
}

void PortAudioStream::start(std::shared_ptr<AudioCallback> callback) {
  callback_ = std::move(callback);
  if (const PaError error = calls_.start(stream_); error != paNoError) throw stream_error(device_, error);
  has_started_ = true;
}

bool PortAudioStream::is_active() const {
  return calls_.is_active(stream_) == 1;
}

void PortAudioStream::on_frames(const float* in, float* out, size_t frame_count, bool dropped_out) noexcept {
  // A healthy stream stumbles as it starts.
  if (dropped_out && settling_frames_ == 0) callback_->note_dropout();
  settling_frames_ -= std::min(settling_frames_, frame_count);

  const size_t channels = info_.format.channels;
  if (out != nullptr) {
    callback_->process({}, {out, frame_count * channels});
  } else if (picked_.empty()) {
    callback_->process({in, frame_count * channels}, {});
  } else {
    for (size_t done = 0; done < frame_count;) {
      size_t filled = 0;
      for (; done < frame_count && filled < picked_.size(); ++done) {
        for (const size_t place : device_.channel_places)
          picked_[filled++] = in[done * device_.opened_channels + place];
      }
      callback_->process(std::span(picked_).first(filled), {});
    }
  }
}

}  // namespace twiddle
