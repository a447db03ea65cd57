#include "cli/reference.h"

#include <fmt/core.h>

#include "cli/commands.h"

namespace twiddle::cli {
namespace {

constexpr std::string_view kManHead = R"(.TH TWIDDLE 1
.SH NAME
twiddle \- spectrum analyzer, instrument tuner, equalizer and room corrector
.SH COMMANDS
)";

constexpr std::string_view kManFoot = R"(.SH OUTPUT
Results go to stdout, as CSV in a pipe, and messages to stderr. Every command takes \-\-help, and
\-\-verbose for the sound libraries' own messages.
.SH EXIT STATUS
0 is success, 1 a failure, and 2 wrong usage.
.SH FILES
.TP
$XDG_CONFIG_HOME/twiddle/settings.toml
The window's settings. No command reads them.
.TP
$XDG_CONFIG_HOME/twiddle/system.toml
What twiddle system remembers.
.TP
$XDG_CONFIG_HOME/autostart/twiddle\-system.desktop
Starts it at login.
.TP
$XDG_RUNTIME_DIR/twiddle/system.socket
The way to its background process.
.TP
$XDG_DATA_HOME/twiddle
The window's measurements and pianos.
)";

std::string roff(std::string_view text) {
  std::string escaped;
  for (const char c : text)
    escaped += c == '-' ? "\\-" : c == ',' && escaped.starts_with("\\-") ? ", " : std::string(1, c);
  return escaped;
}

std::string man_entry(std::string_view name, std::string_view placeholder, std::string_view help) {
  return fmt::format(".TP\n\\fB{}\\fR {}\n{}\n", roff(name), placeholder, roff(help));
}

std::string man_section(Command& command) {
  const Command::Manual manual = command.manual();
  Flags flags;
  command.declare(flags);
  std::string section = fmt::format(".SS twiddle {}", manual.name);
  for (const Flag& flag : flags.all()) {
    if (flag.names.starts_with('-')) continue;
    section += flag.is_required ? fmt::format(" {}", flag.names) : fmt::format(" [{}]", flag.names);
  }
  section += fmt::format("\n{}\n", roff(manual.summary));
  for (const Flags::Label& action : manual.actions)
    section += man_entry(action.names, action.placeholder, action.help);
  for (const Flag& flag : flags.all())
    section += man_entry(flag.names, flag.names.starts_with('-') ? flag.placeholder : "", flag.help);
  for (const std::string& example : manual.examples)
    section += fmt::format(".PP\n.EX\n{}\n.EE\n", roff(example));
  return section;
}

}  // namespace

std::string man_page() {
  std::string page(kManHead);
  for (const std::unique_ptr<Command>& command : all_commands()) page += man_section(*command);
  return page.append(kManFoot);
}

}  // namespace twiddle::cli
