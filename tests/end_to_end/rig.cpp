#include "end_to_end/rig.h"

#include <csignal>
#include <cstring>

namespace twiddle::test {

SoundRig::SoundRig(decltype(&set_up_pulseaudio) set_up)
    : environment{{"HOME", files.path()},
                  {"XDG_RUNTIME_DIR", files.path()},
                  {"XDG_CONFIG_HOME", files.path("config")},
                  {"XDG_DATA_HOME", files.path("data")},
                  {"XDG_STATE_HOME", files.path("state")},
                  {"PIPEWIRE_RUNTIME_DIR", files.path()},
                  {"PIPEWIRE_REMOTE", "pipewire-0"},
                  {"DBUS_SESSION_BUS_ADDRESS", "disabled:"},
                  {"DBUS_SYSTEM_BUS_ADDRESS", "disabled:"},
                  {"PULSE_COOKIE", files.path("cookie")},
                  {"JACK_NO_START_SERVER", "1"},
                  {"JACK_DEFAULT_SERVER", "none"},
                  {"DISPLAY", ""},
                  {"WAYLAND_DISPLAY", ""}},
      programs_(set_up(files, environment)) {
  start_server();
}

void SoundRig::start_server() {
  servers_.clear();
  for (const auto& [words, socket] : programs_) {
    std::error_code ignored;
    std::filesystem::remove(socket, ignored);
    const Process& server = servers_.emplace_back(words, environment);
    if (!socket.empty() && !eventually([path = socket] { return std::filesystem::exists(path); }))
      throw std::runtime_error("no sound server: " + server.err());
  }
  if (!eventually([&] { return pactl({"get-default-source"}) == "mic\n"; }))
    throw std::runtime_error("no devices: " + servers_.front().err());
}

void SoundRig::signal_server(int number) {
  for (const Process& server : servers_) server.signal(number);
}

std::unique_ptr<Process> SoundRig::start_twiddle(Words arguments) const {
  arguments.insert(arguments.begin(), program());
  return start(arguments);
}

std::string SoundRig::pactl(Words arguments) const {
  arguments.insert(arguments.begin(), "pactl");
  return run(arguments, environment).out;
}

std::unique_ptr<Process> SoundRig::play_tone(double hz, double level_db, const std::string& sink) const {
  const std::vector<float> tone = sine(hz, level_db, 40);
  return start({"paplay", "--latency-msec=300", "-d", sink,
                files.sound(sink + std::to_string(hz) + ".wav", {stereo(tone, tone), 48000, 2})});
}

std::unique_ptr<Process> SoundRig::record(const std::string& sink) const {
  auto recorder = start({"parec", "-d", sink + ".monitor", "--format=float32le", "--rate=48000",
                         "--channels=2", "--latency-msec=30"});
  eventually([&] { return !recorder->out().empty(); });
  return recorder;
}

std::vector<float> SoundRig::samples_of(const Process& recorder) {
  const std::string bytes = recorder.out();
  std::vector<float> frames(bytes.size() / 8 * 2);
  std::memcpy(frames.data(), bytes.data(), frames.size() * sizeof(float));
  return channel_of(frames, 0, 2);
}

double SoundRig::await_tone(double hz, double level_db, double seconds, const std::string& sink) const {
  constexpr size_t kJudgedFrames = 12000;
  const std::unique_ptr<Process> recorder = record(sink);
  double heard_db = -300;
  eventually(
      [&] {
        const std::vector<float> samples = samples_of(*recorder);
        if (samples.size() >= kJudgedFrames)
          heard_db = tone_level_db(std::span(samples).last(kJudgedFrames), hz);
        return std::abs(heard_db - level_db) < 0.02;
      },
      seconds);
  return heard_db;
}

DisplayRig::DisplayRig(SoundRig& rig, const Words& options) : rig_(rig) {
  Words words{"Xvfb",
              "-displayfd",
              "1",
              "-screen",
              "0",
              std::to_string(kWidth) + "x" + std::to_string(kHeight) + "x24",
              "-nolisten",
              "tcp",
              "-noreset",
              "-fbdir",
              rig.files.path()};
  words.insert(words.end(), options.begin(), options.end());
  server_.emplace(words, rig.environment);
  if (!eventually([&] { return server_->out().ends_with('\n'); }))
    throw std::runtime_error("no display: " + server_->err());
  rig.environment["DISPLAY"] = ":" + std::to_string(std::stoi(server_->out()));
}

DisplayRig::Picture DisplayRig::picture() const {
  // An XWD file, which ends with four bytes for each pixel.
  const std::string file = read_bytes(rig_.files.path("Xvfb_screen0"));
  return {kWidth, kHeight, file.substr(file.size() - size_t{4} * kWidth * kHeight)};
}

int DisplayRig::Picture::brightness(int x, int y) const {
  const auto* pixel = reinterpret_cast<const unsigned char*>(&pixels[4 * (y * width + x)]);
  return (pixel[0] + 6 * pixel[1] + 3 * pixel[2]) / 10;
}

void DisplayRig::await_window() const {
  if (!eventually([&] { return picture().brightness(2, 2) > 0; }, 20))
    throw std::runtime_error("no window showed");
}

void DisplayRig::xdotool(Words arguments) const {
  arguments.insert(arguments.begin(), "xdotool");
  if (const Outcome outcome = run(arguments, rig_.environment); outcome.exit_code != 0)
    throw std::runtime_error(outcome.err);
}

}  // namespace twiddle::test
