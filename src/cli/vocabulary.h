#pragma once

#include <optional>
#include <string>
#include <vector>

namespace twiddle::cli {

/// What may be typed in one place. For a number or a device's name, there is nothing to offer.
struct Offer {
  std::vector<std::string> words;
  bool has_files = false;
};

/// A flag or an action.
struct Keyword {
  std::vector<std::string> spellings;
  std::string help;
  std::optional<Offer> value;  ///< If one must follow.
};

/// All that can follow a command's name.
struct Vocabulary {
  std::string command;  ///< Empty for the window.
  std::string summary;
  std::vector<Keyword> flags;
  std::vector<Keyword> actions;
  Offer arguments;
};

/// Read from the commands' own declarations, so it cannot fall behind. The window's comes first.
std::vector<Vocabulary> all_vocabularies();

}  // namespace twiddle::cli
