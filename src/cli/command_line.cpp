#include "cli/command_line.h"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <filesystem>
#include <utility>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/stop.h"
#include "fft/vector_target.h"

namespace twiddle::cli {
namespace {

constexpr int kFailure = 1;
constexpr int kWrongUsage = 2;

/// A list takes all the words, so the parser must not ask for what follows it: the command finds that at the
/// list's end. The help still shows it as required.
class HelpFormatter final : public CLI::Formatter {
public:
  std::string make_option_usage(const CLI::Option* option) const override {
    return option->get_name() == after_list ? after_list : CLI::Formatter::make_option_usage(option);
  }

  std::string after_list;
};

void add_flag(CLI::App& app, const Flag& flag) {
  const auto take_all = [flag](const std::vector<std::string>& values) {
    try {
      for (const std::string& value : values) flag.take(value);
    } catch (const UsageError& error) {
      throw UsageError(flag.names.substr(flag.names.rfind(',') + 1) + " " + error.what());
    }
    return true;
  };
  if (flag.placeholder.empty()) {
    app.add_flag_callback(
        flag.names, [take_all] { take_all({""}); }, flag.help);
    return;
  }
  CLI::Option* option = app.add_option(flag.names, CLI::callback_t(take_all), flag.help);
  option->required(flag.is_required)->option_text(flag.names.starts_with('-') ? flag.placeholder : " ");
  if (flag.repeats) {
    // A flag takes one value each time, so that files can follow it.
    option->expected(1, CLI::detail::expected_max_vector_size)
        ->allow_extra_args(!flag.names.starts_with('-'));
  } else if (flag.names.starts_with('-')) {
    option->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  }
}

void describe(CLI::App& app, Command& command, bool& verbose) {
  const Command::Manual manual = command.manual();
  Flags flags;
  command.declare(flags);
  flags.toggle("--verbose", kVerboseHelp, verbose);
  const auto formatter = std::make_shared<HelpFormatter>();
  formatter->column_width(26);
  app.formatter(formatter);
  bool follows_list = false;
  for (Flag flag : flags.all()) {
    if (!flag.names.starts_with('-')) {
      if (follows_list && std::exchange(flag.is_required, false)) formatter->after_list = flag.names;
      follows_list = flag.repeats;
    }
    add_flag(app, flag);
  }
  std::string footer = manual.actions.empty() ? "" : "Actions:\n";
  for (const Flags::Label& action : manual.actions)
    footer += fmt::format("  {:<24}{}\n", action.names + " " + action.placeholder, action.help);
  footer += footer.empty() ? "Examples:" : "\nExamples:";
  for (const std::string& example : manual.examples) footer += "\n  " + example;
  app.description(manual.summary)->footer(footer);
}

/// The flags that would have been right, for the message about a wrong one.
std::string flag_names(const CLI::App& app) {
  std::vector<std::string> names;
  for (const CLI::Option* option : app.get_options()) {
    if (option->nonpositional()) names.push_back(option->get_name());
  }
  return Flags::list_of(names);
}

/// A bare word that is no file was meant as a command.
void refuse_mistyped_command(const std::string& word, const std::vector<std::unique_ptr<Command>>& commands) {
  std::error_code error;
  if (word.starts_with('-') || word.find_first_of("./") != std::string::npos ||
      std::filesystem::exists(word, error))
    return;
  std::vector<std::string> names;
  for (size_t i = 1; i < commands.size(); ++i) names.push_back(commands[i]->manual().name);
  throw UsageError(
      fmt::format("\"{}\" is neither a command nor a file. Choose {}.", word, Flags::list_of(names)));
}

/// Returns null if the help or the version was all that was asked for.
Command* parse(const std::vector<std::unique_ptr<Command>>& commands, std::vector<std::string> words) {
  // The command is the first word or none, so a file may bear any name, and each has only its own flags.
  const auto named = std::ranges::find_if(
      commands, [&](const auto& command) { return !words.empty() && command->manual().name == words[0]; });
  const bool is_window = named == commands.end() || named == commands.begin();
  Command& command = is_window ? *commands[0] : **named;
  if (!is_window) words.erase(words.begin());

  CLI::App app("", is_window ? "twiddle" : "twiddle " + command.manual().name);
  bool verbose = false;
  describe(app, command, verbose);
  if (is_window) {
    app.set_version_flag("--version", fmt::format("twiddle {} ({})", TWIDDLE_VERSION, vector_target()));
    std::string list = "Commands (each has its own --help):\n";
    for (size_t i = 1; i < commands.size(); ++i)
      list += fmt::format("  {:<14}{}\n", commands[i]->manual().name, commands[i]->manual().summary);
    app.footer(list + "\n" + app.get_footer());
    if (!words.empty()) refuse_mistyped_command(words[0], commands);
  }
  try {
    std::ranges::reverse(words);
    app.parse(words);
  } catch (const CLI::CallForHelp&) {
    print(app.help());
    return nullptr;
  } catch (const CLI::CallForVersion& version) {
    print(std::string(version.what()) + "\n");
    return nullptr;
  } catch (const CLI::ExtrasError& error) {
    throw UsageError(fmt::format("{}. {} takes {}.", error.what(), app.get_name(), flag_names(app)));
  } catch (const CLI::ParseError& error) {
    throw UsageError(fmt::format("{}. See {} --help.", error.what(), app.get_name()));
  }
  if (!verbose) silence_libraries();
  return &command;
}

}  // namespace

int run_command_line(int argument_count, const char* const* arguments) {
  try {
    const std::vector<std::unique_ptr<Command>> commands = all_commands();
    if (Command* command = parse(commands, {arguments + 1, arguments + argument_count})) {
      catch_stop_signals();
      command->run();
    }
    show_status("");
    flush_results();
    return 0;
  } catch (const UsageError& error) {
    note(error.what());
    return kWrongUsage;
  } catch (const ToldFailure&) {
    show_status("");
  } catch (const std::bad_alloc&) {
    note("there is not enough memory. Close other programs, or use a shorter filter or a smaller size.");
  } catch (const std::exception& error) {
    note(error.what());
  }
  return kFailure;
}

}  // namespace twiddle::cli
