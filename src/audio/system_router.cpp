#include "audio/system_router.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "audio/server_devices.h"

namespace twiddle {
namespace {

constexpr std::chrono::milliseconds kRouterPollPeriod{50};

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

SystemRouter::SystemRouter(std::string wanted_output, OnOutput on_output)
    : wanted_output_(std::move(wanted_output)),
      on_output_(std::move(on_output)),
      thread_([this] { run(); }) {}

SystemRouter::~SystemRouter() {
  stopping_ = true;
  thread_.join();
}

std::string SystemRouter::problem() const {
  const std::lock_guard lock(mutex_);
  return problem_;
}

void SystemRouter::set_problem(std::string problem) {
  const std::lock_guard lock(mutex_);
  problem_ = std::move(problem);
}

void SystemRouter::run() {
  for (; !stopping_; std::this_thread::sleep_for(kRouterPollPeriod)) {
    PulseConnection server;
    if (server.state() == PulseConnection::State::kReady) {
      serve(server);
    } else {
      set_problem(
          "the computer's sound needs PulseAudio, or PipeWire with pipewire-pulse, and neither answers. "
          "Start one.");
    }
  }
}

void SystemRouter::serve(PulseConnection& server) {
  bool has_news = true;
  pa_context_set_subscribe_callback(
      server.context(),
      [](pa_context*, pa_subscription_event_type_t, uint32_t, void* flag) {
        *static_cast<bool*>(flag) = true;
      },
      &has_news);
  const int topics =
      PA_SUBSCRIPTION_MASK_SINK | PA_SUBSCRIPTION_MASK_SINK_INPUT | PA_SUBSCRIPTION_MASK_SERVER;
  server.await(
      pa_context_subscribe(server.context(), static_cast<pa_subscription_mask_t>(topics), nullptr, nullptr));
  for (int idle_polls = 0; !stopping_ && server.state() == PulseConnection::State::kReady; ++idle_polls) {
    if (!std::exchange(has_news, false) && idle_polls < 20) {
      server.dispatch(kRouterPollPeriod);
      continue;
    }
    idle_polls = 0;
    try {
      route(server);
    } catch (const std::runtime_error& error) {
      set_problem(error.what());
    }
  }
  pa_context_set_subscribe_callback(server.context(), nullptr, nullptr);
}

void SystemRouter::route(PulseConnection& server) {
  std::optional<std::vector<Device>> devices = server_devices(server);
  if (!devices) return;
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
  const Device& output =
      wanted_output_.empty() ? *default_output : find_device(*devices, Direction::kOutput, wanted_output_);
  if (!exists) add_virtual_output(server, output.rate_hz);
  if (std::exchange(output_id_, output.id) != output.id) on_output_(output_id_);
  move_streams(server, default_id_);
  set_problem("");
}

void SystemRouter::move_streams(PulseConnection& server, const std::string& default_id) const {
  std::map<uint32_t, std::string> sink_ids;
  server.for_each(&pa_context_get_sink_info_list,
                  [&](const pa_sink_info& sink) { sink_ids[sink.index] = sink.name; });
  std::vector<std::pair<uint32_t, std::string>> moves;
  server.for_each(&pa_context_get_sink_input_info_list, [&](const pa_sink_input_info& stream) {
    const char* process = pa_proplist_gets(stream.proplist, PA_PROP_APPLICATION_PROCESS_ID);
    const std::string& sink = sink_ids[stream.sink];
    if (process != nullptr && process == std::to_string(::getpid())) {
      if (sink == kVirtualOutputId) moves.emplace_back(stream.index, output_id_);  // Or it would feed back.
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
}

}  // namespace twiddle
