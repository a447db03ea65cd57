#include <fmt/core.h>

#include <csignal>

#include "base/detached_process.h"
#include "base/small_heap.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/design_notes.h"
#include "cli/stop.h"
#include "cli/system_curve.h"
#include "cli/system_table.h"
#include "service/autostart.h"
#include "service/system_access.h"

namespace twiddle::cli {
namespace {

/// How long `on` waits for a server or an output that is not there, and for one that is slow.
constexpr double kAbsentServerSeconds = 3;
constexpr double kSlowServerSeconds = 5;

/// The whole life of the background process.
void serve_in_background() {
  leave_starter();
  return_large_blocks_at_once();
  std::optional<SystemService> service;
  std::string problem;
  try {
    service.emplace(SystemService::Options{.socket_path = system_socket_path(),
                                           .settings_path = system_settings_path(),
                                           .awaits_turn_on = true,
                                           .on_news = [] { command_wakeup()->ring(); }});
  } catch (const AlreadyRunning&) {  // NOLINT(bugprone-empty-catch): the starter talks to that one.
  } catch (const std::runtime_error& error) {
    problem = error.what();
  }
  report_to_starter(problem);
  while (service && !service->is_ending() && !stop_requested()) command_wakeup()->sleep();
  std::raise(SIGTERM);  // Which limits the time for tidying up.
}

class SystemCommand final : public Command {
  /// Which of the other arguments an action takes.
  enum Takes { kNothing = 0, kPreset = 1, kOutput = 2, kForce = 4 };

  struct Action {
    const char* name;
    const char* value;  ///< What must follow it, or nothing.
    int takes;
    void (SystemCommand::*run)();
    const char* help;
  };

  static constexpr const char* kSwitch = "on|off";

  static std::vector<Action> actions() {
    return {
        {"on", "", kPreset, &SystemCommand::turn_on, "Start it, with --preset or as it was left"},
        {"off", "", kNothing, &SystemCommand::turn_off, "End it"},
        {"status", "", kNothing, &SystemCommand::show_state, "List the outputs and their presets"},
        {"preset", "P", kPreset | kOutput, &SystemCommand::set_preset,
         "Set the preset of --output, or of all outputs that have none of their own"},
        {"forget", "", kOutput, &SystemCommand::forget, "Take away the own preset of --output"},
        {"bypass", kSwitch, kNothing, &SystemCommand::bypass, "Play the plain sound, at the same loudness"},
        {"exclude", "PROGRAM", kNothing, &SystemCommand::exclude, "Leave a program out"},
        {"include", "PROGRAM", kNothing, &SystemCommand::include, "Equalize it again"},
        {"autostart", kSwitch, kForce, &SystemCommand::autostart, "Start it at login"}};
  }

  Manual manual() const override {
    Manual manual{
        "system",
        "Equalize all that the computer plays, in the background",
        {"twiddle system on --preset speakers.txt", "twiddle system preset hd650.txt --output headphones",
         "twiddle system exclude zoom", "twiddle system autostart on"}};
    for (const Action& action : actions()) manual.actions.push_back({action.name, action.value, action.help});
    return manual;
  }

  void declare(Flags& flags) override {
    flags.text({"ACTION", "ACTION", "One of the actions"}, action_).is_required = true;
    flags.text({"VALUE", "VALUE", "What the action needs"}, value_);
    eq_.declare_preset(flags);
    eq_.declare_reading(flags);
    eq_.declare_no_headroom(flags);
    flags.text({"--output", "NAME", "A present or remembered output, by any unique part of its name"},
               output_);
    flags.toggle("--force", "Replace or remove an autostart entry that Twiddle did not write", forces_);
  }

  void run() override {
    if (action_ == kServeAction) {
      serve_in_background();
      return;
    }
    // There is nothing to tidy up here, so no wait need go on after Ctrl-C.
    for (const int number : {SIGINT, SIGTERM}) std::signal(number, SIG_DFL);
    std::vector<std::string> names;
    for (const Action& action : actions()) {
      names.emplace_back(action.name);
      if (lower_case(action_) != action.name) continue;
      check(action);
      (this->*action.run)();
      return;
    }
    throw UsageError(
        fmt::format("{} is no action. Choose {}.", quoted_excerpt(action_), Flags::list_of(names)));
  }

  void check(const Action& action) {
    const auto require = [&](bool holds, const std::string& complaint) {
      if (!holds)
        throw UsageError(fmt::format("system {} {}. See twiddle system --help.", action.name, complaint));
    };
    const std::string_view wanted = action.value;
    if (action.run == &SystemCommand::set_preset) {
      if (!value_.empty()) eq_.presets.insert(eq_.presets.begin(), value_);
      value_ = eq_.name();
    }
    require(!wanted.empty() || value_.empty(), "does not take " + quoted_excerpt(value_));
    require(wanted != kSwitch || is_switched_on() || lower_case(value_) == "off", "needs on or off");
    require(wanted.empty() || !value_.empty(),
            wanted == "P" ? "needs a preset" : "needs the name of a program");
    require((action.takes & kPreset) != 0 || eq_.presets.empty(), "does not take --preset");
    require(!eq_.presets.empty() || (!eq_.phase && !eq_.no_headroom && eq_.reading == PresetReading{}),
            "takes --phase, --shelves, --device, --skip-plugins and --no-headroom only with a preset");
    require((action.takes & kOutput) != 0 || !output_, "does not take --output");
    require(output_ ? !output_->empty() : action.run != &SystemCommand::forget,
            "needs a name after --output");
    require((action.takes & kForce) != 0 || !forces_, "does not take --force");
  }

  bool is_switched_on() const { return lower_case(value_) == "on"; }

  static SystemAccess open_settings() { return {system_socket_path(), system_settings_path()}; }

  /// Saves a change, and says so if it is not heard now or not remembered.
  static void keep_change(SystemAccess& access) {
    access.save();
    if (const std::string problem = access.settings_problem(); !problem.empty()) warn(problem);
    const std::optional<SystemStatus> status = access.status();
    if (!status) note("the equalizer is off. This holds from the next \"twiddle system on\".");
    if (status && status->is_foreground) note("this holds only until the running \"live --system\" ends.");
  }

  /// One that was drawn in the window may exist nowhere else.
  static void rescue_unsaved_curve(SystemAccess& access, const KnownOutput& output) {
    const StoredCurve curve = access.settings().curves[output.key].curve.curve;
    if (!curve.is_unsaved || curve.preset_text.empty()) return;
    std::filesystem::path path;
    for (int number = 1; path.empty() || std::filesystem::exists(path); ++number)
      path = system_settings_path().replace_filename(fmt::format("replaced-{}.txt", number));
    std::filesystem::create_directories(path.parent_path());
    write_whole_file(path, curve.preset_text, IfExists::kRefuse);
    note(fmt::format("the earlier curve was not saved, so it is kept as {}.", path.string()));
  }

  void turn_on() {
    const std::optional<SystemCurve> curve =
        eq_.name().empty() ? std::nullopt : std::optional(load_system_curve(eq_));
    SystemRemote remote(ServiceLink::open_or_launch(system_socket_path(), &launch_system_service));
    if (remote.await(&SystemStatus::is_active, 0).is_foreground) throw AlreadyRunning();
    if (curve) remote.ask(protocol::SetCurve{.output_key = kFallbackKey, .curve = *curve});
    remote.ask(protocol::TurnOn{});
    remote.await(
        [](const SystemStatus& now) { return now.insert.standing != InsertState::Standing::kStarting; },
        kSlowServerSeconds);
    const SystemStatus status =
        remote.await([](const SystemStatus& now) { return now.is_active() && !now.design.is_pending; },
                     kAbsentServerSeconds);
    if (curve && status.settings_problem.empty()) remote.ask(protocol::SaveSettings{});
    if (!status.settings_problem.empty()) warn(status.settings_problem);
    if (!status.is_active()) {
      throw std::runtime_error(fmt::format(
          "{} Twiddle goes on waiting in the background; \"twiddle system off\" ends that.",
          status.insert.problem.empty() ? "the sound server does not answer." : status.insert.problem));
    }
    if (curve) {
      tell_of_new_curve(status, kFallbackKey);
    } else if (!status.curve_problem.empty()) {
      warn(status.curve_problem);
    } else if (status.curve == SystemCurve{}) {
      note(status.insert.output.name + " has no preset yet. Choose one with \"twiddle system preset\".");
    }
    if (status.bypassed) note("it is bypassed. \"twiddle system bypass off\" brings the curve back.");
  }

  void tell_of_new_curve(const SystemStatus& status, const std::string& key) const {
    if (!status.is_active()) return;
    if (key == kFallbackKey && status.has_own_curve) {
      note(fmt::format(
          "{} keeps its own preset, {}. To change that, use \"twiddle system preset\" with --output.",
          status.insert.output.name, status.curve.curve.name));
    } else if (key == kFallbackKey || key == status.output_key()) {
      if (!status.design.refusal.empty()) throw std::runtime_error(status.curve_problem);
      DesignNotes().tell(status.design, eq_.name());
    }
  }

  void turn_off() {
    if (std::optional<ServiceLink> link = ServiceLink::open(system_socket_path())) {
      SystemRemote(std::move(*link)).turn_off();
    } else {
      note("the equalizer was off already.");
    }
  }

  void show_state() {
    SystemAccess access = open_settings();
    print_system_status(access);
    if (const std::string problem = access.settings_problem(); !problem.empty()) warn(problem);
    if (!access.status()) access.save();  // What could be read of a damaged file, which has been copied.
  }

  void set_preset() {
    const SystemCurve curve = load_system_curve(eq_);
    SystemAccess access = open_settings();
    const KnownOutput output = output_ ? access.find_output(*output_) : KnownOutput{kFallbackKey};
    rescue_unsaved_curve(access, output);
    access.set_curve({output.key, output.name, curve});
    keep_change(access);
    if (const std::optional<SystemStatus> status = access.status()) tell_of_new_curve(*status, output.key);
  }

  void forget() {
    SystemAccess access = open_settings();
    const KnownOutput output = access.find_output(*output_);
    if (!access.settings().curves.contains(output.key)) note(output.name + " had no preset of its own.");
    rescue_unsaved_curve(access, output);
    access.forget_curve(output.key);
    keep_change(access);
  }

  void bypass() {
    SystemAccess access = open_settings();
    access.set_bypassed(is_switched_on());
    keep_change(access);
  }

  void exclude() {
    SystemAccess access = open_settings();
    access.set_excluded({value_, true});
    keep_change(access);
    const std::optional<SystemStatus> status = access.status();
    if (!status) return;
    std::vector<std::string> others;
    for (const InsertProgram& program : status->insert.programs) {
      if (program.is_named(value_)) return;
      others.push_back(program.name);
    }
    note(fmt::format("no program named {} plays now; it is left out when it does.{}", quoted_excerpt(value_),
                     others.empty() ? "" : " Or did you mean " + Flags::list_of(others) + "?"));
  }

  void include() {
    SystemAccess access = open_settings();
    const std::vector<std::string> before = access.settings().excluded;
    access.set_excluded({value_, false});
    if (access.settings().excluded == before) {
      note(fmt::format("{} was not left out.{}", quoted_excerpt(value_),
                       before.empty() ? "" : " Did you mean " + Flags::list_of(before) + "?"));
    }
    keep_change(access);
  }

  void autostart() {
    const IfExists if_foreign = forces_ ? IfExists::kReplace : IfExists::kRefuse;
    if (is_switched_on()) {
      add_autostart(autostart_path(), std::filesystem::read_symlink("/proc/self/exe"), if_foreign);
    } else {
      remove_autostart(autostart_path(), if_foreign);
    }
  }

  std::string action_;
  std::string value_;
  std::optional<std::string> output_;
  EqOptions eq_;
  bool forces_ = false;
};

}  // namespace

std::unique_ptr<Command> system_command() {
  return std::make_unique<SystemCommand>();
}

}  // namespace twiddle::cli
