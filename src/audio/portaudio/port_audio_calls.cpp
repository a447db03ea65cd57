#include "audio/portaudio/port_audio_calls.h"

#include <dlfcn.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include <type_traits>

#include "base/small_file.h"

namespace twiddle {

PortAudioCalls PortAudioCalls::of_fresh_copy() {
  // The loader knows a library by its file, so a copy in memory counts as another. It stays open for good.
  Dl_info library{};
  ::dladdr(Pa_GetVersionText(), &library);
  const std::string bytes = read_small_file(library.dli_fname);
  const int copy = ::memfd_create("portaudio", MFD_CLOEXEC);
  const bool is_written = ::write(copy, bytes.data(), bytes.size()) == static_cast<ssize_t>(bytes.size());
  void* handle = is_written ? ::dlopen(fmt::format("/proc/self/fd/{}", copy).c_str(),
                                       RTLD_NOW | RTLD_LOCAL | RTLD_DEEPBIND)
                            : nullptr;
  if (handle == nullptr) throw std::runtime_error("PortAudio cannot be started afresh. Start Twiddle again.");

  PortAudioCalls calls;
  const auto bind = [&](auto& call, const char* name) {
    call = reinterpret_cast<std::remove_reference_t<decltype(call)>>(::dlsym(handle, name));
  };
  bind(calls.initialize, "Pa_Initialize");
  bind(calls.terminate, "Pa_Terminate");
  bind(calls.device_count, "Pa_GetDeviceCount");
  bind(calls.device_info, "Pa_GetDeviceInfo");
  bind(calls.host_info, "Pa_GetHostApiInfo");
  bind(calls.default_input, "Pa_GetDefaultInputDevice");
  bind(calls.default_output, "Pa_GetDefaultOutputDevice");
  bind(calls.open, "Pa_OpenStream");
  bind(calls.start, "Pa_StartStream");
  bind(calls.close, "Pa_CloseStream");
  bind(calls.is_active, "Pa_IsStreamActive");
  bind(calls.stream_info, "Pa_GetStreamInfo");
  return calls;
}

}  // namespace twiddle
