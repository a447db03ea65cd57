#include "end_to_end/server_setup.h"

#include <sstream>

namespace twiddle::test {
namespace {

std::string null_sink(const std::string& name, int priority) {
  return "{ factory = adapter args = { factory.name = support.null-audio-sink media.class = Audio/Sink "
         "audio.rate = 48000 audio.position = [ FL FR ] monitor.channel-volumes = true node.name = " +
         name + " node.description = " + name + " priority.session = " + std::to_string(priority) +
         " priority.driver = " + std::to_string(priority) + " } }\n";
}

Words wireplumber_without_hardware(const Scratch& files) {
  if (!std::filesystem::exists(files.path("wireplumber/main.lua.d")))
    return {"wireplumber", "--profile=policy"};
  files.text("wireplumber/main.lua.d/89-no-hardware.lua",
             "for _, monitor in ipairs { alsa_monitor, v4l2_monitor, libcamera_monitor } do\n"
             "  monitor.enable = function() end\nend\n"
             "default_access.properties['enable-flatpak-portal'] = false\n");
  std::istringstream lines(read_bytes(files.path("wireplumber/wireplumber.conf")));
  std::string kept;
  for (std::string line; std::getline(lines, line);) {
    if (line.find("bluetooth.lua") == std::string::npos) kept += line + '\n';
  }
  files.text("wireplumber/wireplumber.conf", kept);
  return {"wireplumber"};
}

}  // namespace

std::vector<ServerProgram> set_up_pulseaudio(const Scratch& files, Environment& environment) {
  const std::string socket = files.path("pulse.sock");
  environment["PULSE_SERVER"] = "unix:" + socket;
  const std::string script =
      files.text("server.pa",
                 "load-module module-null-sink sink_name=speakers format=float32le rate=48000 norewinds=1\n"
                 "load-module module-null-sink sink_name=room format=float32le rate=48000 norewinds=1\n"
                 "load-module module-remap-source master=room.monitor source_name=mic "
                 "source_properties=device.description=Yeti\n"
                 "set-default-sink speakers\nset-default-source mic\n"
                 "load-module module-native-protocol-unix auth-anonymous=1 socket=" +
                     socket + "\n");
  return {{{"pulseaudio", "-n", "-F", script, "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no",
            "--disable-shm=yes"},
           socket}};
}

std::vector<ServerProgram> set_up_pipewire(const Scratch& files, Environment& environment) {
  const std::string pulse_socket = files.path("pulse/native");
  environment["PULSE_SERVER"] = "unix:" + pulse_socket;
  environment["PIPEWIRE_CONFIG_DIR"] = files.path("pipewire");
  environment["WIREPLUMBER_CONFIG_DIR"] = environment["WIREPLUMBER_DATA_DIR"] = files.path("wireplumber");
  for (const std::string name : {"pipewire", "wireplumber"})
    std::filesystem::copy("/usr/share/" + name, files.path(name), std::filesystem::copy_options::recursive);
  std::filesystem::create_directories(files.path("pipewire/pipewire.conf.d"));
  files.text("pipewire/pipewire.conf.d/devices.conf",
             "context.objects = [\n" + null_sink("speakers", 1000) + null_sink("room", 500) +
                 "]\ncontext.modules = [ { name = libpipewire-module-loopback args = {\n"
                 "  node.description = Yeti audio.position = [ FL FR ]\n"
                 "  capture.props = { node.name = cable target.object = room stream.capture.sink = true "
                 "node.passive = true }\n"
                 "  playback.props = { node.name = mic media.class = Audio/Source priority.session = 2000 } "
                 "} } ]\n");
  return {{{"pipewire"}, files.path("pipewire-0")},
          {wireplumber_without_hardware(files), {}},
          {{"pipewire", "-c", "pipewire-pulse.conf"}, pulse_socket}};
}

}  // namespace twiddle::test
