#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "dsp/names.h"

// Notes are counted as in MIDI: C4 is 60 and A4 is 69.
namespace twiddle {

constexpr int kNoteA4 = 69;
constexpr int kLowestNote = 21;
constexpr int kHighestNote = 108;

enum class Spelling { kSharps, kFlats, kSolfegeSharps, kSolfegeFlats };

constexpr std::array<Named<Spelling>, 4> kNoteSpellings{{
    {Spelling::kSharps, "sharps", "C C♯ D"},
    {Spelling::kFlats, "flats", "C D♭ D"},
    {Spelling::kSolfegeSharps, "solfege", "Do Do♯ Re"},
    {Spelling::kSolfegeFlats, "solfege-flats", "Do Re♭ Re"},
}};

struct NoteName {
  std::string letter;
  int accidental = 0;  ///< 1 for sharp, -1 for flat.
  int octave = 0;

  std::string sign() const { return accidental > 0 ? "♯" : accidental < 0 ? "♭" : ""; }
  std::string shown() const { return letter + sign() + std::to_string(octave); }
  std::string in_ascii() const {
    return letter + (accidental > 0 ? "#" : accidental < 0 ? "b" : "") + std::to_string(octave);
  }
};

NoteName name_note(int note, Spelling spelling = Spelling::kSharps);

/// "F#3", "Bb2", "sol♯4"; with no octave, the fourth.
std::optional<int> parse_note(std::string_view text);

}  // namespace twiddle
