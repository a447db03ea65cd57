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

void draw_channel_picker(std::optional<size_t>& channel, size_t count) {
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

void draw_buffer_picker(Link<SoundControl> sound) {
  const std::optional<size_t> chosen = sound->route().buffer_frames;
  constexpr double kUsualFramesPerMs = 48;
  const auto label = [](std::optional<size_t> frames) {
    return frames ? fmt::format("{} ({:.1f} ms)", *frames, *frames / kUsualFramesPerMs) : "Automatic";
  };
  const auto offer = [&](std::optional<size_t> frames) {
    if (menu_item(label(frames), frames == chosen)) sound.send(&SoundControl::choose_buffer, frames);
  };
  if (!begin_menu(panel::labelled_row("Buffer"), label(chosen),
                  "Smaller has less delay, larger fewer dropouts"))
    return;
  offer(std::nullopt);
  for (size_t frames = 64; frames <= 4096; frames *= 2) offer(frames);
  end_menu();
}

}  // namespace

void draw_output_picker(Link<SoundControl> sound, std::string_view label, std::string_view tip) {
  const std::string& id = sound->route().output_device;
  const std::vector<Device> devices = sound->devices(Direction::kOutput);
  const auto chosen = std::ranges::find(devices, id, &Device::id);
  const auto usual = std::ranges::find(devices, true, &Device::is_default);
  const std::string usual_name = usual == devices.end() ? "Default" : usual->name;
  const std::string shown = id.empty() ? usual_name : chosen != devices.end() ? chosen->name : id;
  if (!begin_menu(panel::labelled_row(label), shown, tip)) return;
  if (menu_item("Default", id.empty())) sound.send(&SoundControl::choose_output, std::string());
  for (const Device& device : devices) {
    if (menu_item(device.name, !id.empty() && device.name == shown))
      sound.send(&SoundControl::choose_output, device.id);
  }
  if (menu_item("Look for devices again")) sound.send(&SoundControl::rescan_devices);
  end_menu();
}

void draw_monitor_switch(Link<SoundControl> sound) {
  const Route& route = sound->route();
  if (route.source == Source::kFile) return;
  if (bool monitors = route.monitors;
      panel::toggle(route.source == Source::kDemo ? "Hear the demo" : "Hear the input", monitors,
                    "Plays the source through the equalizer. It is off at every start."))
    sound.send(&SoundControl::set_monitoring, monitors);
}

void draw_device_panel(Link<SoundControl> sound, std::optional<size_t>& channel, int& scale_percent) {
  if (!panel::fold("Devices and window", "The channel, the output, the buffer and the size of the text"))
    return;
  draw_channel_picker(channel, sound->state().analysis.format.channels);
  draw_output_picker(sound, "Output", "Where the sound is played");
  draw_buffer_picker(sound);
  panel::choice("Scale", scale_percent, kWindowScales,
                "The size of text and controls, as far as the window has room");
}

}  // namespace twiddle::ui
