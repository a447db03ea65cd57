#include "cli/tuning_options.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"
#include "formats/scala.h"

namespace twiddle::cli {
namespace {

/// Also as people spell them: "Werckmeister III", "quarter-comma-meantone", "kirnberger".
Scale scale_named(const std::string& typed) {
  std::error_code error;
  if (typed.find_first_of("./") != std::string::npos || std::filesystem::is_regular_file(typed, error))
    return read_scala(typed);
  std::string plain = lower_case(typed);
  std::erase_if(plain, [](char c) { return c == ' ' || c == '-' || c == '_'; });
  if (plain.ends_with("iii")) plain.replace(plain.size() - 3, 3, "3");
  if (plain.starts_with("quartercomma")) plain = "meantone";
  std::vector<std::string> keys;
  for (const Named<Temperament>& name : kTemperaments) {
    if (plain == name.key || plain + '3' == name.key) return scale_of(name.value);
    keys.emplace_back(name.key);
  }
  keys.emplace_back("a .scl file");
  throw UsageError(fmt::format("cannot be {}. Choose {}.", quoted_excerpt(typed), Flags::list_of(keys)));
}

}  // namespace

void TuningOptions::declare(Flags& flags) {
  flags.number({"--a4", "HZ", "The frequency of A4 (440)"}, a4_hz, kLowestA4Hz, kHighestA4Hz);
  std::vector<std::string> keys(kTemperaments.size());
  std::ranges::transform(kTemperaments, keys.begin(), &Named<Temperament>::key);
  flags
      .add({"--temperament", "NAME|FILE", "A Scala .scl file, or " + Flags::list_of(keys)},
           [this](const std::string& typed) { scale = scale_named(typed); })
      .choices = keys;
  flags.add({"--root", "NOTE", "The temperament's root (C)"}, [this](const std::string& typed) {
    const std::optional<int> note = parse_note(typed);
    if (!note)
      throw UsageError(
          fmt::format("cannot be {}. Choose a note such as C, F# or Bb.", quoted_excerpt(typed)));
    root = *note % 12;
  });
}

void TuningOptions::apply_to(Tuning& tuning) const {
  tuning.a4_hz = a4_hz.value_or(tuning.a4_hz);
  tuning.scale = scale.value_or(tuning.scale);
  tuning.root = root.value_or(tuning.root);
}

}  // namespace twiddle::cli
