#include "tuner/instruments.h"

#include <algorithm>

#include "tuner/notes.h"

namespace twiddle {

std::optional<std::vector<int>> strings_of(std::string_view key_or_notes) {
  std::string_view rest = key_or_notes;
  for (const Instrument& instrument : kInstruments) {
    if (key_or_notes == instrument.key) rest = instrument.strings;
  }
  std::vector<int> strings;
  while (!rest.empty()) {
    const std::string_view word = rest.substr(0, rest.find_first_of(" ,"));
    rest.remove_prefix(std::min(word.size() + 1, rest.size()));
    if (word.empty()) continue;
    const std::optional<int> note = parse_note(word);
    const bool has_octave = word.back() >= '0' && word.back() <= '9';
    if (!note || !has_octave || *note < kLowestNote || *note > kHighestNote || strings.size() == kMostStrings)
      return std::nullopt;
    strings.push_back(*note);
  }
  return strings;
}

}  // namespace twiddle
