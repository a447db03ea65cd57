#include <fmt/core.h>

#include "audio/system_backend.h"
#include "base/paths.h"
#include "base/user_folders.h"
#include "cli/commands.h"
#include "cli/completion.h"
#include "cli/console.h"
#include "cli/device_list.h"
#include "cli/live_screen.h"
#include "cli/output_options.h"
#include "cli/reference.h"
#include "cli/terminal_player.h"
#include "cli/terminal_spectrum.h"
#include "engine/album_plan.h"
#include "engine/worker.h"
#include "formats/audio/audio_reader.h"
#include "formats/presets/built_in_presets.h"
#include "plot/axis.h"
#include "service/autostart.h"
#include "service/system_service.h"
#include "ui/main_loop.h"

namespace twiddle::cli {
namespace {

constexpr double kSummarySeconds = 3;
constexpr std::array<Named<std::string (*)()>, 4> kReferences{{{&man_page, "man", ""},
                                                               {&bash_completion, "bash-completion", ""},
                                                               {&zsh_completion, "zsh-completion", ""},
                                                               {&fish_completion, "fish-completion", ""}}};

bool is_named_as_document(const std::filesystem::path& path) {
  return has_extension(path, {".txt", ".csv", ".frd", ".scl", ".toml"}) &&
         !std::filesystem::is_directory(path);
}

class WindowCommand final : public Command {
  Manual manual() const override {
    return {"",
            "A spectrum analyzer, tuner, equalizer and room corrector. With no command, it opens the window.",
            {"twiddle", "twiddle song.flac --view equalize --preset headphones.txt"}};
  }

  void declare(Flags& flags) override {
    flags
        .add({"FILE", "FILE",
              "Audio files or folders to play in turn, or a preset, curve, scale or piano; with none, the "
              "input"},
             [this](const std::string& name) { files_.emplace_back(name); })
        .repeats = true;
    flags.choice({"--view", "NAME", "The view to open"}, view_, kViews);
    eq_.declare_preset(flags);
    eq_.declare_reading(flags);
    eq_.declare_no_headroom(flags);
    source_.declare_live(flags);
    declare_output(flags, route_);
    flags.toggle("--system", "Equalize all that the computer plays, until the window closes", takes_system_);
    flags.choice({"--print", "WHAT", "For packagers"}, reference_, kReferences);
  }

  void run() override {
    if (reference_) return print((*reference_)());
    if (std::ranges::all_of(files_, is_named_as_document)) documents_ = std::exchange(files_, {});
    if (!files_.empty()) source_.file = files_[0];
    if (takes_system_ && (source_.demo || !source_.input.empty() || !source_.file.empty()))
      throw UsageError("choose one source: a file, --system, --input or --demo");
    source_.check();
    route_.source = takes_system_           ? Source::kSystem
                    : !source_.file.empty() ? Source::kFile
                    : source_.demo          ? Source::kDemo
                                            : Source::kInput;
    if (route_.source == Source::kFile) route_.set_queue(tracks_among(files_));
    route_.input_device = source_.input;
    try {
      show_window();
    } catch (const ui::NoDisplay&) {
      if (!documents_.empty())
        throw std::runtime_error(fmt::format("{} is not an audio file, and there is no display to open it in",
                                             documents_[0].string()));
      use_terminal();
    }
  }

  void show_window() {
    std::optional<ui::Window::Clock::time_point> deadline;
    if (source_.duration_seconds) {
      deadline = ui::Window::Clock::now() + std::chrono::ceil<std::chrono::milliseconds>(
                                                std::chrono::duration<double>(*source_.duration_seconds));
    }
    if (route_.source == Source::kFile && (source_.channel || route_.later_files.empty()))
      source_.channel_index(AudioReader(route_.file).info().format.channels, route_.file.string());
    ui::Window::require_display();
    check_named_devices();
    Workspace workspace({SettingsFile::usual_path(),
                         make_system_backend({.has_own_curve = true}),
                         &ui::Window::wake,
                         {.socket_path = system_socket_path()},
                         autostart_path(),
                         data_path("twiddle")});
    for (const Notice& notice : workspace.link<Notices>()->current()) {
      if (notice.is_trouble) warn(notice.text);
    }
    const Link<Settings> settings = workspace.link<Settings>();
    settings.send(&Settings::override_for_this_run,
                  [this](Preferences& preferences) { apply_flags(preferences); });
    workspace.run_commands();  // Before the service is heard, so that the flags do not reach it as edits.
    if (!eq_.name().empty()) workspace.link<EqFiles>().send(&EqFiles::open, eq_.read());
    open_documents(workspace);
    workspace.start(route_);
    const std::unique_ptr<SystemService> service =
        takes_system_ ? serve_for_this_run(*workspace.link<SystemControl>()) : nullptr;

    ui::Window window(settings->preferences().window.width, settings->preferences().window.height);
    const Worker stop_watch(command_wakeup(), [] {
      ui::Window::wake();
      return kUntilWoken;
    });
    ui::run_window(window, workspace, &stop_requested, deadline);
    if (!workspace.save_settings()) warn("the settings could not be kept");
  }

  /// One that cannot be read ends the command, as a sound does.
  void open_documents(Workspace& workspace) const {
    std::exception_ptr failure;
    workspace.link<FileOpener>().send([&](FileOpener& opener) {
      try {
        opener.open_all(documents_);
      } catch (const std::runtime_error&) {
        failure = std::current_exception();
      }
    });
    workspace.run_commands();
    if (failure) std::rethrow_exception(failure);
  }

  /// --system, like any flag, stores nothing and ends with the window. A service that runs already is used.
  std::unique_ptr<SystemService> serve_for_this_run(const SystemControl& system) const {
    if (system.is_on()) return nullptr;
    return std::make_unique<SystemService>(SystemService::Options{.socket_path = system_socket_path(),
                                                                  .foreground_curve = system.shown_curve(),
                                                                  .wanted_output = route_.output_device});
  }

  void apply_flags(Preferences& preferences) const {
    preferences.window.view = view_.value_or(eq_.name().empty() ? preferences.window.view : View::kEqualize);
    preferences.equalize.phase = eq_.phase.value_or(preferences.equalize.phase);
    if (eq_.no_headroom) preferences.equalize.headroom = false;
    if (source_.channel) preferences.analysis.channel = *source_.channel - 1;
  }

  /// A device that was named on the command line must exist.
  void check_named_devices() const {
    if (route_.input_device.empty() && route_.output_device.empty() &&
        !(source_.channel && route_.source == Source::kInput))
      return;
    Engine engine(make_system_backend(), {.analyses = false});
    const std::vector<Device> devices = await_devices(engine);
    if (!route_.output_device.empty()) find_device(devices, Direction::kOutput, route_.output_device);
    if (route_.source == Source::kInput && (source_.channel || !route_.input_device.empty())) {
      const Device& input = find_device(devices, Direction::kInput, route_.input_device);
      source_.channel_index(input.channels, input.name);
    }
  }

  void use_terminal() {
    if (takes_system_) throw std::runtime_error("there is no display. Use twiddle live --system instead.");
    if (route_.source == Source::kFile) {
      note("there is no display, so the file plays without a window");
      return TerminalPlayer(eq_, source_.duration_seconds).play_files(route_);
    }
    if (!results_go_to_terminal() && !source_.duration_seconds) source_.duration_seconds = kSummarySeconds;
    const std::unique_ptr<SoundSource> source = open_input_or_demo();
    const Spectrum spectrum = measure_spectrum(*source, {.overlap_percent = 75});
    for (const std::string& line : spectrum_chart(spectrum, source->name() + ": average spectrum"))
      print(line + '\n');
    print("There is no display for the window. See twiddle --help for what the terminal can do.\n");
  }

  std::unique_ptr<SoundSource> open_input_or_demo() {
    try {
      return SoundSource::open(source_);
    } catch (const std::runtime_error&) {
      if (source_.demo || source_.channel || !source_.input.empty()) throw;
    }
    note("no microphone could be opened, so this is the built-in demo signal");
    source_.demo = true;
    return SoundSource::open(source_);
  }

  std::vector<std::filesystem::path> files_;
  std::vector<std::filesystem::path> documents_;
  SourceOptions source_;
  EqOptions eq_;
  Route route_;
  std::optional<View> view_;
  bool takes_system_ = false;
  std::optional<std::string (*)()> reference_;
};

}  // namespace

std::unique_ptr<Command> window_command() {
  return std::make_unique<WindowCommand>();
}

}  // namespace twiddle::cli
