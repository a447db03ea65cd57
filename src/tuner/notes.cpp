#include "tuner/notes.h"

#include <algorithm>
#include <cctype>
#include <cmath>

namespace twiddle {
namespace {

constexpr std::array kNaturalSemitones{0, 2, 4, 5, 7, 9, 11};
constexpr std::array<std::string_view, 7> kLetters{"C", "D", "E", "F", "G", "A", "B"};
constexpr std::array<std::string_view, 7> kSyllables{"Do", "Re", "Mi", "Fa", "Sol", "La", "Si"};

bool take_prefix(std::string_view& text, std::string_view prefix) {
  const auto alike = [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); };
  if (!std::ranges::equal(text.substr(0, prefix.size()), prefix, alike)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

}  // namespace

NoteName name_note(int note, Spelling spelling) {
  const auto octave = static_cast<int>(std::floor(note / 12.0));
  const int semitone = note - 12 * octave;
  size_t step = std::ranges::lower_bound(kNaturalSemitones, semitone) - kNaturalSemitones.begin();
  if (kNaturalSemitones[step] != semitone &&
      (spelling == Spelling::kSharps || spelling == Spelling::kSolfegeSharps))
    --step;
  return {std::string((spelling >= Spelling::kSolfegeSharps ? kSyllables : kLetters)[step]),
          semitone - kNaturalSemitones[step], octave - 1};
}

std::optional<int> parse_note(std::string_view text) {
  for (const auto& names : {kSyllables, kLetters}) {
    for (size_t step = 0; step < names.size(); ++step) {
      if (!take_prefix(text, names[step])) continue;
      const int accidental = take_prefix(text, "#") || take_prefix(text, "♯")   ? 1
                             : take_prefix(text, "b") || take_prefix(text, "♭") ? -1
                                                                                : 0;
      if (text.size() > 1 || (text.size() == 1 && (text[0] < '0' || text[0] > '9'))) return std::nullopt;
      return 12 * ((text.empty() ? 4 : text[0] - '0') + 1) + kNaturalSemitones[step] + accidental;
    }
  }
  return std::nullopt;
}

}  // namespace twiddle
