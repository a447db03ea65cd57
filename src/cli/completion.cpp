#include "cli/completion.h"

#include <fmt/core.h>

#include "cli/vocabulary.h"

namespace twiddle::cli {
namespace {

std::string backslashed(std::string_view text, std::string_view specials) {
  std::string result;
  for (const char c : text) {
    if (specials.find(c) != std::string_view::npos) result += '\\';
    result += c;
  }
  return result;
}

/// Not fmt::join, of which GCC 12 warns falsely at -O3.
std::string spaced_words(const std::vector<std::string>& words) {
  std::string text;
  for (const std::string& word : words) text.append(text.empty() ? "" : " ").append(word);
  return text;
}

/// One word, in any of the three shells.
std::string shell_word(std::string_view text) {
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? R"('\'')" : std::string(1, c);
  return word + "'";
}

/// The shells show it beside the word, in one line.
std::string_view first_sentence(std::string_view help) {
  return help.substr(0, help.find(". "));
}

std::vector<std::string> spellings_of(const std::vector<Keyword>& keywords) {
  std::vector<std::string> all;
  for (const Keyword& keyword : keywords)
    all.insert(all.end(), keyword.spellings.begin(), keyword.spellings.end());
  return all;
}

std::vector<Keyword> command_keywords(const std::vector<Vocabulary>& vocabularies) {
  std::vector<Keyword> commands;
  for (const Vocabulary& vocabulary : vocabularies) {
    if (!vocabulary.command.empty()) commands.push_back({{vocabulary.command}, vocabulary.summary});
  }
  return commands;
}

constexpr std::string_view kBashFunction = R"sh(
_twiddle() {
  local command='' action='' flag='' words='' files='' word i=1 arguments=0
  if ((COMP_CWORD > 1)) && [[ " $_twiddle_commands " == *" ${COMP_WORDS[1]} "* ]]; then
    command=${COMP_WORDS[i++]}
  fi
  for (( ; i < COMP_CWORD; ++i)); do
    word=${COMP_WORDS[i]}
    if [[ $flag ]]; then
      [[ $word == = ]] || flag= # Bash makes three words of --flag=value.
    elif [[ $word == -?* ]]; then
      _twiddle_offer "$command $word" && flag=$word
    elif ((++arguments == 1)) && _twiddle_offer "$command ACTION"; then
      action=$word
    fi
  done
  words='' files=''
  if [[ $flag ]]; then
    _twiddle_offer "$command $flag"
  elif [[ $2 == -* ]]; then
    _twiddle_offer "$command FLAG"
  elif [[ $action ]]; then
    ((arguments == 1)) && _twiddle_offer "$command $action"
  else
    _twiddle_offer "$command ACTION" || _twiddle_offer "$command ARGUMENT"
    ((COMP_CWORD == 1)) && words=$_twiddle_commands
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
  [[ $files ]] || return 0
  # Bash's own completion of files knows quotes and variables, but serves only if nothing else is offered.
  compopt -o default -o filenames
  ((${#COMPREPLY[@]} == 0)) || mapfile -t -O ${#COMPREPLY[@]} COMPREPLY < <(compgen -f -- "$2")
}
complete -F _twiddle twiddle
)sh";

std::string bash_cases(const Vocabulary& vocabulary) {
  std::string cases;
  const auto add = [&](std::string_view place, const Offer& offer) {
    cases += fmt::format("    '{} {}') words='{}' files={} ;;\n", vocabulary.command, place,
                         spaced_words(offer.words), offer.has_files ? "yes" : "''");
  };
  add("FLAG", {spellings_of(vocabulary.flags)});
  if (vocabulary.actions.empty()) {
    add("ARGUMENT", vocabulary.arguments);
  } else {
    add("ACTION", {spellings_of(vocabulary.actions)});
  }
  for (const std::vector<Keyword>* keywords : {&vocabulary.flags, &vocabulary.actions}) {
    for (const Keyword& keyword : *keywords) {
      if (!keyword.value) continue;
      for (const std::string& spelling : keyword.spellings) add(spelling, *keyword.value);
    }
  }
  return cases;
}

std::string zsh_offer(const Offer& offer) {
  if (offer.words.empty()) return offer.has_files ? "_files" : "_message value";
  return fmt::format(R"sh(_alternative "names:name:({})"{})sh", spaced_words(offer.words),
                     offer.has_files ? " files:file:_files" : "");
}

/// The last part of one of _arguments' specifications, in which a bare colon would start another.
std::string zsh_action(const Offer& offer) {
  return fmt::format("{{{}}}", backslashed(zsh_offer(offer), ":"));
}

/// An array for _describe.
std::string zsh_described(const std::vector<Keyword>& keywords) {
  std::string array = "(";
  for (const Keyword& keyword : keywords)
    array += fmt::format("\n    {}", shell_word(fmt::format("{}:{}", keyword.spellings[0], keyword.help)));
  return array + ")";
}

std::string zsh_function(const Vocabulary& vocabulary) {
  std::string text = fmt::format("_twiddle_{}() {{\n  _arguments", vocabulary.command);
  const auto add = [&](const std::string& specification) {
    text += fmt::format(" \\\n    {}", shell_word(specification));
  };
  for (const Keyword& flag : vocabulary.flags) {
    const std::string help = backslashed(first_sentence(flag.help), "[]:");
    for (const std::string& spelling : flag.spellings) {
      add(flag.value ? fmt::format("*{}{}[{}]:value:{}", spelling, spelling.starts_with("--") ? "=" : "",
                                   help, zsh_action(*flag.value))
                     : fmt::format("{}[{}]", spelling, help));
    }
  }
  if (vocabulary.actions.empty()) {
    if (vocabulary.arguments.has_files) add(fmt::format("*:argument:{}", zsh_action(vocabulary.arguments)));
    return text + "\n}\n";
  }
  add("1:action:->action");
  add("2:value:->value");
  text += fmt::format(" && return\n  local -a actions={}\n  case $state:$line[1] in\n",
                      zsh_described(vocabulary.actions));
  text += "    action:*) _describe action actions ;;\n";
  for (const Keyword& action : vocabulary.actions) {
    if (action.value)
      text += fmt::format("    value:{}) {} ;;\n", action.spellings[0], zsh_offer(*action.value));
  }
  return text + "  esac\n}\n";
}

constexpr std::string_view kZshBody = R"sh(
local curcontext=$curcontext context state state_descr line found=1
local -A opt_args
if ((CURRENT > 2 && $+functions[_twiddle_$words[2]])); then
  shift words
  ((CURRENT--))
  _twiddle_$words[1]
else
  ((CURRENT == 2)) && [[ $PREFIX != -* ]] && _describe command twiddle_commands && found=0
  _twiddle_ || return found
fi
)sh";

/// Options of fish's `complete`.
std::string fish_offer(const Offer& offer) {
  const std::string words = offer.words.empty() ? "" : fmt::format(" -a '{}'", spaced_words(offer.words));
  return (offer.has_files ? "-F" : "-f") + words;
}

std::string fish_rule(std::string_view condition, std::string_view options, std::string_view help = "") {
  return fmt::format("complete -c twiddle -n {} {}{}{}\n", shell_word(condition), options,
                     help.empty() ? "" : " -d ", help.empty() ? "" : shell_word(first_sentence(help)));
}

std::string fish_rules(const Vocabulary& vocabulary) {
  const std::string is_command = fmt::format("__twiddle_command_is \"{}\"", vocabulary.command);
  const Offer& arguments = vocabulary.arguments;
  // Files are offered unless a rule forbids them. Forced here, they would also follow every flag.
  std::string rules = fish_rule(
      is_command, fmt::format("{}-a '{}'", arguments.has_files ? "" : "-f ", spaced_words(arguments.words)));
  std::string value_flags;
  for (const Keyword& flag : vocabulary.flags) {
    std::string options;
    for (const std::string& spelling : flag.spellings) {
      options += spelling.starts_with("--") ? fmt::format("-l {} ", spelling.substr(2))
                                            : fmt::format("-s {} ", spelling.substr(1));
      if (flag.value) (value_flags += ' ') += spelling;
    }
    if (flag.value) (options += "-r ") += fish_offer(*flag.value);
    rules += fish_rule(is_command, options, flag.help);
  }
  if (vocabulary.actions.empty()) return rules;
  rules += fmt::format("set -g __twiddle_value_flags_{}{}\n", vocabulary.command, value_flags);
  for (const Keyword& action : vocabulary.actions) {
    const std::string& name = action.spellings[0];
    const std::string follows = fmt::format("__twiddle_follows {}", vocabulary.command);
    rules += fish_rule(follows, fmt::format("-a {}", name), action.help);
    if (action.value) rules += fish_rule(fmt::format("{} {}", follows, name), fish_offer(*action.value));
  }
  return rules;
}

constexpr std::string_view kFishFunctions = R"sh(
function __twiddle_command_is
    set -l word (commandline -opc)[2]
    contains -- "$word" $__twiddle_commands; or set word ''
    test "$word" = $argv[1]
end

# Whether these words are all that stands before the cursor, apart from flags and their values.
function __twiddle_follows
    set -l value_flags __twiddle_value_flags_$argv[1]
    set -l words
    set -l is_value
    for word in (commandline -opc)[2..]
        if test -n "$is_value"
            set is_value
        else if contains -- $word $$value_flags
            set is_value yes
        else if not string match -q -- '-*' $word
            set -a words $word
        end
    end
    test -z "$is_value"; and test "$words" = "$argv"
end

)sh";

}  // namespace

std::string bash_completion() {
  const std::vector<Vocabulary> vocabularies = all_vocabularies();
  std::string script = fmt::format("_twiddle_commands='{}'\n\n_twiddle_offer() {{\n  case $1 in\n",
                                   spaced_words(spellings_of(command_keywords(vocabularies))));
  for (const Vocabulary& vocabulary : vocabularies) script += bash_cases(vocabulary);
  return script.append("    *) return 1 ;;\n  esac\n}\n").append(kBashFunction);
}

std::string zsh_completion() {
  const std::vector<Vocabulary> vocabularies = all_vocabularies();
  std::string script = fmt::format("#compdef twiddle\n\nlocal -a twiddle_commands={}\n",
                                   zsh_described(command_keywords(vocabularies)));
  for (const Vocabulary& vocabulary : vocabularies) (script += '\n') += zsh_function(vocabulary);
  return script.append(kZshBody);
}

std::string fish_completion() {
  const std::vector<Vocabulary> vocabularies = all_vocabularies();
  const std::vector<Keyword> commands = command_keywords(vocabularies);
  std::string script =
      fmt::format("set -g __twiddle_commands {}\n{}", spaced_words(spellings_of(commands)), kFishFunctions);
  for (const Keyword& command : commands)
    script += fish_rule("__fish_is_first_arg", fmt::format("-a {}", command.spellings[0]), command.help);
  for (const Vocabulary& vocabulary : vocabularies) script += fish_rules(vocabulary);
  return script;
}

}  // namespace twiddle::cli
