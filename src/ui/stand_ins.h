#pragma once

#include <string>
#include <string_view>

// ImGui's text boxes hold only characters of 16 bits. So that they spoil neither emoji nor the stray bytes
// in a file's name, they get a rare character in place of each.
namespace twiddle::ui {

/// Most characters stand for themselves.
char32_t stand_in_for(char32_t code);

std::string with_stand_ins(std::string_view text);
std::string without_stand_ins(std::string_view text);

}  // namespace twiddle::ui
