#include "cli/command.h"

#include <fmt/core.h>

#include <cmath>

#include "base/text.h"

namespace twiddle::cli {

Flag& Flags::add(Label label, std::function<void(const std::string&)> take) {
  flags_.push_back(
      {std::move(label.names), std::move(label.placeholder), std::move(label.help), std::move(take)});
  return flags_.back();
}

Flag& Flags::toggle(std::string names, std::string help, bool& on) {
  return add({std::move(names), "", std::move(help)}, [&on](const std::string&) { on = true; });
}

Flag& Flags::force(IfExists& if_exists) {
  return add({"--force", "", "Replace the output if it exists"},
             [&if_exists](const std::string&) { if_exists = IfExists::kReplace; });
}

std::string Flags::list_of(const std::vector<std::string>& words) {
  std::string list;
  for (size_t i = 0; i < words.size(); ++i)
    list.append(i == 0 ? "" : i + 1 < words.size() ? ", " : " or ").append(words[i]);
  return list;
}

double Flags::checked_number(const std::string& typed, double least, double most, bool whole) {
  const std::optional<double> value = parse_number(simplified(typed));
  // "48,000" must not pass for 48.
  if (!value || *value < least || *value > most ||
      (whole && (*value != std::floor(*value) || typed.find(',') != std::string::npos))) {
    throw UsageError(fmt::format("needs a {}number from {:.10g} to {:.10g}, not {}", whole ? "whole " : "",
                                 least, most, quoted_excerpt(typed)));
  }
  return *value;
}

size_t Flags::index_of(const std::string& typed, const std::vector<std::string>& keys) {
  for (size_t i = 0; i < keys.size(); ++i) {
    if (lower_case(keys[i]) == lower_case(typed)) return i;
  }
  throw UsageError(fmt::format("cannot be {}. Choose {}.", quoted_excerpt(typed), list_of(keys)));
}

}  // namespace twiddle::cli
