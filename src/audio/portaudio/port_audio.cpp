#include "audio/portaudio/port_audio.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <random>
#include <utility>

#include "base/realtime_priority.h"

namespace twiddle {
namespace {

std::atomic<bool> linked_copy_is_spent{false};

/// ALSA's converters and mixers, which are no devices to a user.
bool is_alsa_helper(std::string_view name) {
  constexpr std::array<std::string_view, 15> kPrefixes{
      "sysdefault", "front",      "rear",  "center_lfe", "side",     "surround", "iec958", "spdif",
      "lavrate",    "samplerate", "speex", "upmix",      "vdownmix", "dmix",     "jack"};
  return std::ranges::any_of(kPrefixes, [&](std::string_view prefix) { return name.starts_with(prefix); });
}

/// The numbered inputs of an interface would mean nothing on another device.
bool may_move(const Device& device, Stream::Options options) {
  return options.follows_default && (device.direction == Direction::kOutput || device.channels <= 2);
}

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

PortAudioStream::PortAudioStream(PortAudio& port_audio, const Device& device, Options options,
                                 bool has_own_curve)
    : port_audio_(port_audio),
      calls_(port_audio.calls()),
      device_(device),
      tuning_({.channel_labels = device.channel_labels,
               .is_pinned = !may_move(device, options),
               .has_own_curve = has_own_curve,
               .tag = fmt::format("{:08x}", std::random_device()())}) {
  if (device.host == "JACK" && port_audio.is_jack_lost())
    throw std::runtime_error("the JACK server has stopped. Sound returns when it is started again.");
  const bool is_input = device.direction == Direction::kInput;
  const Speakers speakers = stream_speakers(device);
  PaStreamParameters parameters{.device = device.portaudio_index,
                                .channelCount = static_cast<int>(speakers.size()),
                                .sampleFormat = paFloat32,
                                .suggestedLatency = options.buffer_seconds};
  const std::string alsa_name =
      may_move(device, options) ? "pulse" : fmt::format("pulse:DEVICE=\"{}\"", device.id);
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
  PaError error = paNoError;
  tuning_.apply_to([&] {
    error = calls_.open(&stream_, is_input ? &parameters : nullptr, is_input ? nullptr : &parameters,
                        device.rate_hz, paFramesPerBufferUnspecified, paNoFlag, on_portaudio_frames, this);
  });
  if (error != paNoError) throw stream_error(device, error);
  // JACK sees to its own thread, and after one refusal a second would only cost time.
  wants_priority_ =
      device.host != "JACK" &&
      (tuning_.thread_id() == 0 || give_realtime_priority(tuning_.thread_id()) != PriorityGrant::kRefused);

  // ALSA settles for a rate up to 17 cents off the request, so only this one can be trusted.
  const PaStreamInfo& opened = *calls_.stream_info(stream_);
  info_ = {.device_name = device.name,
           .device_id = device.id,
           .format = {opened.sampleRate, speakers},
           .latency_seconds = is_input ? opened.inputLatency : opened.outputLatency,
           .typical_call_frames = static_cast<size_t>(options.buffer_seconds * opened.sampleRate / 4),
           .tag = tuning_.tag()};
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

void PortAudioStream::raise_priority() {
  if (callback_thread_id_ != 0 && std::exchange(wants_priority_, false))
    give_realtime_priority(callback_thread_id_);
}

void PortAudioStream::on_frames(const float* in, float* out, size_t frame_count, bool dropped_out) noexcept {
  if (callback_thread_id_.load(std::memory_order_relaxed) == 0) callback_thread_id_ = ::gettid();
  // A healthy stream stumbles as it starts.
  if (dropped_out && settling_frames_ == 0) callback_->note_dropout();
  settling_frames_ -= std::min(settling_frames_, frame_count);

  const size_t channels = info_.format.channels;
  if (out != nullptr) {
    callback_->process({}, {out, frame_count * channels});
  } else {
    callback_->process({in, frame_count * channels}, {});
  }
}

}  // namespace twiddle
