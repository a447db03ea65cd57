#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

namespace twiddle {

struct Instrument {
  const char* key;
  const char* label;
  const char* strings;  ///< As they sound, in the order in which players name them.
};

constexpr std::array<Instrument, 14> kInstruments{{
    {"chromatic", "Chromatic", ""},
    {"guitar", "Guitar", "E2 A2 D3 G3 B3 E4"},
    {"guitar-drop-d", "Guitar, drop D", "D2 A2 D3 G3 B3 E4"},
    {"guitar-dadgad", "Guitar, DADGAD", "D2 A2 D3 G3 A3 D4"},
    {"guitar-open-g", "Guitar, open G", "D2 G2 D3 G3 B3 D4"},
    {"guitar-half-step-down", "Guitar, ½ step down", "Eb2 Ab2 Db3 Gb3 Bb3 Eb4"},
    {"bass", "Bass", "E1 A1 D2 G2"},
    {"bass-5", "Bass, 5 strings", "B0 E1 A1 D2 G2"},
    {"ukulele", "Ukulele", "G4 C4 E4 A4"},
    {"violin", "Violin", "G3 D4 A4 E5"},
    {"viola", "Viola", "C3 G3 D4 A4"},
    {"cello", "Cello", "C2 G2 D3 A3"},
    {"mandolin", "Mandolin", "G3 D4 A4 E5"},
    {"banjo", "Banjo", "G4 D3 G3 B3 D4"},
}};

/// The one with that key, or null.
const Instrument* instrument_of(std::string_view key);

constexpr size_t kMostStrings = 16;

/// The strings of the instrument with that key, or of a list of notes such as "D2 A2 D3" or "D2,A2,D3".
std::optional<std::vector<int>> strings_of(std::string_view key_or_notes);

}  // namespace twiddle
