#include "tuner/instruments.h"

#include <algorithm>

#include "tuner/notes.h"

namespace twiddle {

const Instrument* instrument_of(std::string_view key) {
  const auto* found = std::ranges::find(kInstruments, key, &Instrument::key);
  return found == kInstruments.end() ? nullptr : found;
}

std::optional<std::vector<int>> strings_of(std::string_view key_or_notes) {
  const Instrument* instrument = instrument_of(key_or_notes);
  std::string_view rest = instrument != nullptr ? instrument->strings : key_or_notes;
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
