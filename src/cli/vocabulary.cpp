#include "cli/vocabulary.h"

#include "base/text.h"
#include "cli/commands.h"

namespace twiddle::cli {
namespace {

std::vector<std::string> words_between(std::string_view text, std::string_view separator) {
  const std::vector<std::string_view> parts = split(text, separator);
  return {parts.begin(), parts.end()};
}

/// Such as FILE, NAME|FILE or OUT.png.
bool stands_for_file(std::string_view placeholder) {
  return placeholder.ends_with("FILE") || placeholder.find('.') != std::string_view::npos ||
         placeholder == "OUT" || placeholder == "PRESET" || placeholder == "P" || placeholder == "TARGET";
}

Offer offer_of(const Flag& flag) {
  return {flag.choices, stands_for_file(flag.placeholder)};
}

/// An argument called P is what --preset P takes.
std::optional<Offer> offer_of_flag_taking(std::string_view placeholder, const Flags& flags) {
  for (const Flag& flag : flags.all()) {
    if (flag.names.starts_with('-') && flag.placeholder == placeholder) return offer_of(flag);
  }
  return std::nullopt;
}

Keyword action_keyword(const Flags::Label& action, const Flags& flags) {
  Keyword keyword{{action.names}, action.help};
  if (action.placeholder.find('|') != std::string::npos) {
    keyword.value = Offer{words_between(action.placeholder, "|")};
  } else if (!action.placeholder.empty()) {
    keyword.value = offer_of_flag_taking(action.placeholder, flags).value_or(Offer{});
  }
  return keyword;
}

Vocabulary vocabulary_of(Command& command) {
  const Command::Manual manual = command.manual();
  Flags flags;
  command.declare(flags);
  Vocabulary vocabulary{manual.name, manual.summary};
  for (const Flag& flag : flags.all()) {
    if (flag.names.starts_with('-')) {
      vocabulary.flags.push_back({words_between(flag.names, ","), flag.help});
      if (!flag.placeholder.empty()) vocabulary.flags.back().value = offer_of(flag);
    } else {
      vocabulary.arguments = offer_of_flag_taking(flag.names, flags).value_or(offer_of(flag));
    }
  }
  vocabulary.flags.push_back({{"--verbose"}, kVerboseHelp});
  vocabulary.flags.push_back({{"-h", "--help"}, "Print the help"});
  if (manual.name.empty()) vocabulary.flags.push_back({{"--version"}, "Print the version"});
  for (const Flags::Label& action : manual.actions)
    vocabulary.actions.push_back(action_keyword(action, flags));
  return vocabulary;
}

}  // namespace

std::vector<Vocabulary> all_vocabularies() {
  std::vector<Vocabulary> vocabularies;
  for (const std::unique_ptr<Command>& command : all_commands())
    vocabularies.push_back(vocabulary_of(*command));
  return vocabularies;
}

}  // namespace twiddle::cli
