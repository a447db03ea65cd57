#include "ui/stand_ins.h"

#include "plot/characters.h"

namespace twiddle::ui {
namespace {

// The Yi syllables, which get stand-ins too. ImGui refuses the private use area.
constexpr char32_t kFirstStandIn = 0xA000;
constexpr size_t kStandInCount = 0x480;

/// What each stand-in stands for, in the order of first use.
std::u32string stood_for;

char32_t original_of(char32_t code) {
  return code - kFirstStandIn < stood_for.size() ? stood_for[code - kFirstStandIn] : code;
}

std::string with_each_character(std::string_view text, char32_t (*change)(char32_t)) {
  std::string changed;
  while (!text.empty()) append_character(changed, change(take_character(text)));
  return changed;
}

}  // namespace

char32_t stand_in_for(char32_t code) {
  if (code <= 0xFFFF && code - kFirstStandIn >= kStandInCount) return code;
  if (stood_for.find(code) == std::u32string::npos) {
    if (stood_for.size() == kStandInCount) return kReplacementCharacter;
    stood_for += code;
  }
  return kFirstStandIn + stood_for.find(code);
}

std::string with_stand_ins(std::string_view text) {
  return with_each_character(text, stand_in_for);
}

std::string without_stand_ins(std::string_view text) {
  return with_each_character(text, original_of);
}

}  // namespace twiddle::ui
