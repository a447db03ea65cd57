#include "cli/reference.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"
#include "cli/commands.h"

namespace twiddle::cli {
namespace {

std::string roff(std::string_view text) {
  std::string escaped;
  for (const char c : text)
    escaped += c == '-' ? "\\-" : c == ',' && escaped.starts_with("\\-") ? ", " : std::string(1, c);
  return escaped;
}

/// An action's value is a choice such as "on|off", or is completed like the flag with the same placeholder.
std::string action_completion(const Command::Manual& manual, const Flags& flags) {
  std::string names;
  std::string lines;
  for (const Flags::Label& action : manual.actions) {
    (names += action.names) += ' ';
    std::string words = action.placeholder.find('|') != std::string::npos ? action.placeholder : "";
    std::ranges::replace(words, '|', ' ');
    for (const Flag& flag : flags.all()) {
      if (flag.placeholder != action.placeholder) continue;
      for (const std::string& choice : flag.choices) (words += choice) += ' ';
    }
    if (!words.empty())
      lines += fmt::format("      [[ $2 != -* && $3 == {} ]] && words='{}'\n", action.names, words);
  }
  return names.empty()
             ? ""
             : fmt::format("      [[ $2 != -* && $COMP_CWORD == 2 ]] && words='{}'\n{}", names, lines);
}

}  // namespace

std::string man_page() {
  std::string page =
      ".TH TWIDDLE 1\n.SH NAME\ntwiddle \\- spectrum analyzer, instrument tuner and equalizer\n.SH "
      "COMMANDS\n";
  for (const std::unique_ptr<Command>& command : all_commands()) {
    const Command::Manual manual = command->manual();
    Flags flags;
    command->declare(flags);
    page += fmt::format(".SS twiddle {}", manual.name);
    for (const Flag& flag : flags.all()) {
      if (!flag.names.starts_with('-')) page += flag.is_required ? " " + flag.names : " [" + flag.names + "]";
    }
    page += fmt::format("\n{}\n", roff(manual.summary));
    for (const Flags::Label& action : manual.actions)
      page += fmt::format(".TP\n\\fB{}\\fR {}\n{}\n", action.names, action.placeholder, roff(action.help));
    for (const Flag& flag : flags.all()) {
      page += fmt::format(".TP\n\\fB{}\\fR {}\n{}\n", roff(flag.names),
                          flag.names.starts_with('-') ? flag.placeholder : "", roff(flag.help));
    }
    for (const std::string& example : manual.examples)
      page += fmt::format(".PP\n.EX\n{}\n.EE\n", roff(example));
  }
  return page +
         ".SH OUTPUT\nResults go to stdout, as CSV in a pipe, and messages to stderr. Every command takes "
         "\\-\\-help, and\n"
         "\\-\\-verbose for the sound libraries' own messages.\n"
         ".SH EXIT STATUS\n0 is success, 1 a failure, and 2 wrong usage.\n"
         ".SH FILES\n.TP\n$XDG_CONFIG_HOME/twiddle/settings.toml\nThe window's settings. No command reads "
         "them.\n"
         ".TP\n$XDG_CONFIG_HOME/twiddle/system.toml\nWhat twiddle system remembers.\n"
         ".TP\n$XDG_CONFIG_HOME/autostart/twiddle\\-system.desktop\nStarts it at login.\n"
         ".TP\n$XDG_RUNTIME_DIR/twiddle/system.socket\nThe way to its background process.\n";
}

std::string bash_completion() {
  std::string names;
  std::string cases;
  for (const std::unique_ptr<Command>& command : all_commands()) {
    const std::string name = command->manual().name;
    Flags flags;
    command->declare(flags);
    std::string options = "--help --verbose";
    std::string values = action_completion(command->manual(), flags);
    for (const Flag& flag : flags.all()) {
      if (!flag.names.starts_with('-')) continue;
      for (const std::string_view spelling : split(flag.names, ",")) (options += ' ') += spelling;
      if (flag.choices.empty()) continue;
      values += fmt::format("      [[ $3 == {} ]] && words='", flag.names);
      for (const std::string& choice : flag.choices) (values += choice) += ' ';
      values += "'\n";
    }
    (names += name) += ' ';
    cases.insert(0, fmt::format("    {})\n      [[ $2 == -* ]] && words='{}'\n{}      ;;\n",
                                name.empty() ? "*" : name, options, values));
  }
  return fmt::format(
      "_twiddle() {{\n  local words=\n  ((COMP_CWORD == 1)) && words='{}'\n  case ${{COMP_WORDS[1]}} in\n{}  "
      "esac\n"
      "  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$2\")\n}}\ncomplete -o default -F _twiddle "
      "twiddle\n",
      names, cases);
}

}  // namespace twiddle::cli
