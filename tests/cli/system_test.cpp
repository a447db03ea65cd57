#include <gtest/gtest.h>
#include <unistd.h>

#include <future>

#include "support/process.h"

namespace twiddle::test {
namespace {

/// With no sound server.
class SystemCommands : public testing::Test {
protected:
  void TearDown() override { system({"off"}); }

  Outcome system(Words arguments) const {
    arguments.insert(arguments.begin(), "system");
    return twiddle_alone(arguments, home_);
  }

  Scratch files_;
  Environment home_{{"XDG_RUNTIME_DIR", files_.path()}, {"XDG_CONFIG_HOME", files_.path("config")}};
};

TEST_F(SystemCommands, MistakesExitWith2AndStartNothing) {
  const std::vector<std::pair<Words, std::string>> mistakes{
      {{}, "ACTION"},
      {{"start"}, "on, off, status"},
      {{"bypass"}, "on or off"},
      {{"autostart", "yes"}, "on or off"},
      {{"preset"}, "needs a preset"},
      {{"exclude"}, "program"},
      {{"forget"}, "--output"},
      {{"preset", "soft", "--output", ""}, "--output"},
      {{"on", "soft"}, "does not take \"soft\""},
      {{"on", "--output", "phones"}, "does not take --output"},
      {{"on", "--phase", "linear"}, "only with a preset"},
  };
  for (const auto& [arguments, hint] : mistakes) {
    const Outcome outcome = system(arguments);
    EXPECT_EQ(outcome.exit_code, 2) << outcome.err;
    EXPECT_CONTAINS(outcome.err, hint);
  }
  EXPECT_EQ(system({"on", "--preset", files_.text("bad.txt", "Filter: ON PK")}).exit_code, 1);
  EXPECT_CONTAINS(system({"off"}).err, "already");
}

TEST_F(SystemCommands, ADrawnCurveThatIsReplacedAndAnEditByHandAreKeptAsFiles) {
  std::filesystem::create_directories(files_.path("config/twiddle"));
  files_.text("config/twiddle/system.toml",
              "version = 1\n[[curve]]\noutput = 'phones'\npreset = 'Preamp: -7 dB'\nunsaved = true\n");
  EXPECT_CONTAINS(system({"forget", "--output", "phones"}).err, "replaced-1.txt");
  EXPECT_CONTAINS(read_bytes(files_.path("config/twiddle/replaced-1.txt")), "-7 dB");

  system({"on"});
  files_.text("config/twiddle/system.toml", "version = 1\nbypass = true\n");
  EXPECT_CONTAINS(system({"exclude", "zoom"}).err, "edited while");
  EXPECT_CONTAINS(read_bytes(files_.path("config/twiddle/system.toml.damaged")), "bypass = true");
}

TEST_F(SystemCommands, SettingsChangeWhileItIsOffAndStatusTellsOfTheFile) {
  const std::string path = files_.text("p.txt", "Preamp: -3 dB\n");
  const std::string relative = std::filesystem::relative(path);
  EXPECT_CONTAINS(system({"preset", relative, "--phase", "linear"}).err, "is off");
  EXPECT_EQ(system({"bypass", "on"}).exit_code, 0);
  EXPECT_EQ(system({"exclude", "Zoom"}).exit_code, 0);
  EXPECT_EQ(system({"exclude", "a game"}).exit_code, 0);
  const Outcome status = system({"status"});
  EXPECT_EQ(status.exit_code, 0);
  EXPECT_TRUE(status.out.starts_with("output,preset,"));
  EXPECT_CONTAINS(status.out, "\n(any other),/");
  EXPECT_CONTAINS(status.out, "p.txt,off,no,ok,linear,on,\"Zoom; a game\",");

  EXPECT_CONTAINS(system({"include", "zom"}).err, "Did you mean Zoom or a game?");
  system({"include", "zoom"});
  files_.text("p.txt", "Filter: ON PK");
  EXPECT_CONTAINS(system({"status"}).out, ",broken,linear,on,a game,");
  std::filesystem::remove(path);
  EXPECT_CONTAINS(system({"status"}).out, ",missing,");
}

TEST_F(SystemCommands, ARememberedOutputIsNamedByAnyUniquePart) {
  std::filesystem::create_directories(files_.path("config/twiddle"));
  files_.text("config/twiddle/system.toml", read_bytes(TWIDDLE_FIXTURES "/system-1.toml"));
  EXPECT_EQ(system({"preset", "speech", "--output", "HEAD"}).exit_code, 0);
  EXPECT_CONTAINS(system({"status"}).out, "Headphones,Clear speech,off,yes,ok,minimum");
  EXPECT_CONTAINS(system({"forget", "--output", "hdmi"}).err, "Choose from \"Headphones\"");
  EXPECT_EQ(system({"forget", "--output", "phones"}).exit_code, 0);
  EXPECT_EQ(system({"status"}).out.find("Headphones"), std::string::npos);
}

TEST_F(SystemCommands, ALaterVersionsFileIsLeftAlone) {
  std::filesystem::create_directories(files_.path("config/twiddle"));
  const std::string path = files_.text("config/twiddle/system.toml", "version = 2\n");
  const Outcome outcome = system({"preset", "soft"});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_CONTAINS(outcome.err, "later version");
  EXPECT_EQ(read_bytes(path), "version = 2\n");
}

TEST_F(SystemCommands, WithNoServerOneDetachedProcessGoesOnWaiting) {
  auto rival = std::async(std::launch::async, [&] { return system({"on"}); });
  for (const Outcome& outcome : {system({"on", "--preset", "soft"}), rival.get()}) {
    EXPECT_EQ(outcome.exit_code, 1);
    EXPECT_CONTAINS(outcome.err, "goes on waiting");
  }
  const pid_t id = std::stoi(read_bytes(files_.path("twiddle/system.socket.lock")));
  const std::filesystem::path process = "/proc/" + std::to_string(id);
  EXPECT_NE(::getsid(id), ::getsid(0));
  EXPECT_EQ(std::filesystem::read_symlink(process / "cwd"), "/");
  for (const char* descriptor : {"fd/0", "fd/1", "fd/2"})
    EXPECT_EQ(std::filesystem::read_symlink(process / descriptor), "/dev/null");
  EXPECT_CONTAINS(system({"status"}).out, "Soft (less harsh),waiting");
  EXPECT_CONTAINS(twiddle_alone({"live", "--system", "--preset", "soft"}, home_).err, "already running");

  EXPECT_EQ(system({"off"}).err, "");
  EXPECT_TRUE(eventually([&] { return !std::filesystem::exists(process / "cwd"); }));
  EXPECT_CONTAINS(system({"status"}).out, "Soft (less harsh),off");
}

TEST_F(SystemCommands, InTheForegroundNoServerIsAFailure) {
  const Outcome outcome = twiddle_alone({"live", "--system", "--preset", "flat", "--buffer", "256"}, home_);
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_CONTAINS(outcome.err, "PipeWire or PulseAudio");
  EXPECT_FALSE(std::filesystem::exists(files_.path("config")));
}

TEST_F(SystemCommands, AutostartKeepsAnEntryThatTheUserWrote) {
  const std::string name = "config/autostart/twiddle-system.desktop";
  for (int round = 0; round < 2; ++round) EXPECT_EQ(system({"autostart", "on"}).exit_code, 0);
  const std::string ours = read_bytes(files_.path(name));
  EXPECT_CONTAINS(ours, "/twiddle\" system on\n");
  files_.text(name, ours + "X-GNOME-Autostart-Delay=5\n");
  for (const char* value : {"on", "off"}) EXPECT_CONTAINS(system({"autostart", value}).err, "--force");
  EXPECT_CONTAINS(read_bytes(files_.path(name)), "Delay=5");
  EXPECT_EQ(system({"autostart", "on", "--force"}).exit_code, 0);
  for (int round = 0; round < 2; ++round) EXPECT_EQ(system({"autostart", "off"}).exit_code, 0);
  EXPECT_FALSE(std::filesystem::exists(files_.path(name)));
}

TEST_F(SystemCommands, TheManPageKnowsTheActions) {
  EXPECT_CONTAINS(twiddle_alone({"--print", "man"}).out, "\\fBautostart\\fR on|off");
}

}  // namespace
}  // namespace twiddle::test
