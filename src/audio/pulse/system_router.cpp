#include "audio/pulse/system_router.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "audio/pulse/server_devices.h"

namespace twiddle {
namespace {

constexpr double kRouterRetrySeconds = 1;

void add_virtual_output(PulseConnection& server, double rate_hz) {
  const std::string arguments = fmt::format(
      "sink_name={} format=float32le rate={:.0f} channels=2 sink_properties=\"device.description='Twiddle "
      "equalizer' priority.session=0\"",
      kVirtualOutputId, rate_hz);
  uint32_t module = PA_INVALID_INDEX;
  // Without the first, PulseAudio starts the output with a block of 2 s. A server may not know it.
  for (const char* option : {" norewinds=1", ""}) {
    if (module != PA_INVALID_INDEX) break;
    const auto on_loaded = [](pa_context*, uint32_t index, void* result) {
      *static_cast<uint32_t*>(result) = index;
    };
    if (!server.await(pa_context_load_module(server.context(), "module-null-sink",
                                             (arguments + option).c_str(), on_loaded, &module)))
      break;
  }
  if (module == PA_INVALID_INDEX)
    throw std::runtime_error("the sound server refuses to add a virtual output. Allow it to load modules.");
}

}  // namespace

SystemRouter::SystemRouter(std::string wanted_output, Listener listener)
    : listener_(std::move(listener)),
      wanted_output_(std::move(wanted_output)),
      watch_(PA_SUBSCRIPTION_MASK_SINK | PA_SUBSCRIPTION_MASK_SINK_INPUT | PA_SUBSCRIPTION_MASK_SERVER,
             [this](PulseConnection* server) { return attend(server); }) {}

void SystemRouter::choose_output(const std::string& wanted) {
  const std::lock_guard lock(mutex_);
  wanted_output_ = wanted;
  watch_.ask();
}

std::string SystemRouter::wanted_output() const {
  const std::lock_guard lock(mutex_);
  return wanted_output_;
}

std::string SystemRouter::problem() const {
  const std::lock_guard lock(mutex_);
  return problem_;
}

void SystemRouter::set_problem(const std::string& problem) {
  const std::lock_guard lock(mutex_);
  if (std::exchange(problem_, problem) != problem) listener_.news->ring();
}

Rest SystemRouter::attend(PulseConnection* server) {
  try {
    if (server == nullptr) {
      throw std::runtime_error(
          "the computer's sound needs PulseAudio, or PipeWire with pipewire-pulse, and neither answers. "
          "Start one.");
    }
    if (route(*server)) return kUntilWoken;
  } catch (const std::runtime_error& error) {
    set_problem(error.what());
  }
  return kRouterRetrySeconds;
}

bool SystemRouter::route(PulseConnection& server) {
  std::optional<std::vector<Device>> devices = server_devices(server);
  if (!devices) return false;
  const bool exists = std::ranges::count(*devices, kVirtualOutputId, &Device::id) > 0;
  std::erase_if(*devices, [](const Device& device) {
    return device.is_ours() || device.direction != Direction::kOutput;
  });
  make_names_unique(*devices);
  if (devices->empty()) {
    output_id_.clear();
    move_streams(server, "");
    throw std::runtime_error("there is no output to play on. Plug one in.");
  }
  auto default_output = std::ranges::find(*devices, true, &Device::is_default);
  if (default_output == devices->end()) {  // The virtual output was picked, by the user or by the server.
    default_output = std::ranges::find(*devices, default_id_, &Device::id);
    if (default_output == devices->end()) default_output = devices->begin();
    server.await(pa_context_set_default_sink(server.context(), default_output->id.c_str(), nullptr, nullptr));
  }
  default_id_ = default_output->id;
  const std::string wanted = wanted_output();
  const Device& output = wanted.empty() ? *default_output : find_device(*devices, Direction::kOutput, wanted);
  if (!exists) add_virtual_output(server, output.rate_hz);
  if (std::exchange(output_id_, output.id) != output.id) listener_.on_output(output_id_);
  const bool were_in_place = move_streams(server, default_id_);
  set_problem("");
  return were_in_place;
}

bool SystemRouter::move_streams(PulseConnection& server, const std::string& default_id) const {
  std::map<uint32_t, std::string> sink_ids;
  const bool knows_sinks = server.for_each(
      &pa_context_get_sink_info_list, [&](const pa_sink_info& sink) { sink_ids[sink.index] = sink.name; });
  std::vector<std::pair<uint32_t, std::string>> moves;
  const bool knows_streams =
      server.for_each(&pa_context_get_sink_input_info_list, [&](const pa_sink_input_info& stream) {
        const char* process = pa_proplist_gets(stream.proplist, PA_PROP_APPLICATION_PROCESS_ID);
        const std::string& sink = sink_ids[stream.sink];
        if (process != nullptr && process == std::to_string(::getpid())) {
          if (sink == kVirtualOutputId)
            moves.emplace_back(stream.index, output_id_);  // Or it would feed back.
        } else if (stream.client != PA_INVALID_INDEX && !sink.empty() &&
                   (sink == default_id || sink == output_id_)) {
          moves.emplace_back(stream.index, kVirtualOutputId);
        }
      });
  for (const auto& [stream, sink] : moves) {
    server.await(sink.empty() ? pa_context_kill_sink_input(server.context(), stream, nullptr, nullptr)
                              : pa_context_move_sink_input_by_name(server.context(), stream, sink.c_str(),
                                                                   nullptr, nullptr));
  }
  return knows_sinks && knows_streams && moves.empty();
}

}  // namespace twiddle
