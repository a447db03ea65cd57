#pragma once

#include <pa_linux_alsa.h>
#include <portaudio.h>

namespace twiddle {

/// The entry points of one copy of PortAudio.
///
/// Once its JACK server is gone, PortAudio can neither close a stream nor terminate, and so never start
/// afresh. The only way on is to leave it as it is and load the library a second time.
struct PortAudioCalls {
  decltype(&Pa_Initialize) initialize = &Pa_Initialize;
  decltype(&Pa_Terminate) terminate = &Pa_Terminate;
  decltype(&Pa_GetDeviceCount) device_count = &Pa_GetDeviceCount;
  decltype(&Pa_GetDeviceInfo) device_info = &Pa_GetDeviceInfo;
  decltype(&Pa_GetHostApiInfo) host_info = &Pa_GetHostApiInfo;
  decltype(&Pa_GetDefaultInputDevice) default_input = &Pa_GetDefaultInputDevice;
  decltype(&Pa_GetDefaultOutputDevice) default_output = &Pa_GetDefaultOutputDevice;
  decltype(&Pa_OpenStream) open = &Pa_OpenStream;
  decltype(&Pa_StartStream) start = &Pa_StartStream;
  decltype(&Pa_CloseStream) close = &Pa_CloseStream;
  decltype(&Pa_IsStreamActive) is_active = &Pa_IsStreamActive;
  decltype(&Pa_GetStreamInfo) stream_info = &Pa_GetStreamInfo;

  /// Throws std::runtime_error.
  static PortAudioCalls of_fresh_copy();
};

}  // namespace twiddle
