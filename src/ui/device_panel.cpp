#include "ui/device_panel.h"

#include <fmt/core.h>

#include "ui/panel.h"

namespace twiddle::ui {
namespace {

constexpr std::array<Named<int>, 7> kWindowScales{{
    {0, "0", "As the desktop"},
    {100, "100", "100%"},
    {125, "125", "125%"},
    {150, "150", "150%"},
    {175, "175", "175%"},
    {200, "200", "200%"},
    {300, "300", "300%"},
}};

void draw_channel_picker(Workspace& workspace) {
  std::optional<size_t>& channel = workspace.preferences.analysis.channel;
  const size_t count = workspace.snapshot.format.channels;
  const bool picks = channel && *channel < count;
  if (!begin_menu(panel::labelled_row("Channel"), picks ? std::to_string(*channel + 1) : "All",
                  "The source's channel to analyze, tune and listen to"))
    return;
  if (menu_item("All", !picks)) channel.reset();
  for (size_t c = 0; c < count; ++c) {
    if (menu_item(std::to_string(c + 1), channel == c)) channel = c;
  }
  end_menu();
}

void draw_output_picker(Workspace& workspace) {
  Route route = workspace.engine.route();
  const std::vector<Device> devices = workspace.engine.host().devices().value_or(std::vector<Device>{});
  const auto chosen = std::ranges::find_if(devices, [&](const Device& device) {
    return device.direction == Direction::kOutput && device.id == route.output_device;
  });
  const std::string shown = route.output_device.empty() ? "Default"
                            : chosen != devices.end()   ? chosen->name
                                                        : route.output_device;
  if (!begin_menu(panel::labelled_row("Output"), shown, "Where the sound is played")) return;
  if (menu_item("Default", route.output_device.empty())) route.output_device.clear();
  for (const Device& device : devices) {
    if (device.direction == Direction::kOutput && !device.is_ours() &&
        menu_item(device.name, device.name == shown))
      route.output_device = device.id;
  }
  if (menu_item("Look for devices again")) workspace.engine.host().rescan();
  end_menu();
  if (route != workspace.engine.route()) workspace.set_route(route);
}

void draw_buffer_picker(Workspace& workspace) {
  Route route = workspace.engine.route();
  const auto label = [](std::optional<size_t> frames) {
    return frames ? fmt::format("{} ({:.1f} ms)", *frames, *frames / 48.0) : "Automatic";
  };
  if (!begin_menu(panel::labelled_row("Buffer"), label(route.buffer_frames),
                  "Smaller has less delay, larger fewer dropouts"))
    return;
  if (menu_item(label({}), !route.buffer_frames)) route.buffer_frames.reset();
  for (size_t frames = 64; frames <= 4096; frames *= 2) {
    if (menu_item(label(frames), route.buffer_frames == frames)) route.buffer_frames = frames;
  }
  end_menu();
  if (route != workspace.engine.route()) workspace.set_route(route);
}

}  // namespace

void draw_monitor_switch(Workspace& workspace) {
  Route route = workspace.engine.route();
  if (route.source != Source::kInput && route.source != Source::kDemo) return;
  panel::heading("Listen");
  if (panel::toggle(route.source == Source::kInput ? "Hear the input" : "Hear the demo", route.monitors,
                    "Plays the source through the equalizer. It is off at every start.")) {
    const auto apply = [&workspace, route] { workspace.set_route(route); };
    if (route.monitors && route.source == Source::kInput) {
      workspace.question = {
          "Use headphones",
          "A microphone that hears the speakers feeds back, with a howl that can be very loud.",
          {{"Hear the input", apply}}};
    } else {
      apply();
    }
  }
  if (!route.monitors &&
      button(panel::next_row(), "Equalize the computer's sound",
             "All that other programs play goes through this curve, for as long as Twiddle runs")) {
    route.source = Source::kSystem;
    workspace.set_route(route);
  }
}

void draw_device_panel(Workspace& workspace) {
  if (!panel::fold("Devices and window", "The channel, the output, the buffer and the size of the text"))
    return;
  draw_channel_picker(workspace);
  draw_output_picker(workspace);
  draw_buffer_picker(workspace);
  panel::choice("Scale", workspace.preferences.scale_percent, kWindowScales,
                "The size of text and controls, as far as the window has room");
}

}  // namespace twiddle::ui
