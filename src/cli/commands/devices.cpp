#include "audio/system_backend.h"
#include "base/csv.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/device_list.h"
#include "cli/table.h"

namespace twiddle::cli {
namespace {

class DevicesCommand final : public Command {
  Manual manual() const override {
    return {"devices", "List the inputs and outputs, and mark the defaults", {"twiddle devices"}};
  }
  void declare(Flags& /*flags*/) override {}

  void run() override {
    Engine engine(make_system_backend(), {.analyses = false});
    std::vector<Device> devices = await_devices(engine);
    std::erase_if(devices, [](const Device& device) { return device.is_ours(); });
    Table table({"direction", "name", "default", "channels", "rate_hz", "host", "id"});
    for (const Device& device : devices) {
      table.add({direction_name(device.direction), device.name, device.is_default ? "yes" : "",
                 std::to_string(device.channels), number_cell(device.rate_hz, 0), device.host, device.id});
    }
    table.finish();
    if (devices.empty())
      note("no sound devices were found. Plug one in, start the sound server, or try --demo.");
  }
};

}  // namespace

std::unique_ptr<Command> devices_command() {
  return std::make_unique<DevicesCommand>();
}

}  // namespace twiddle::cli
