#include "ui/keys.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <imgui.h>

#include <algorithm>
#include <map>

namespace twiddle::ui {
namespace {

auto key_code(ImGuiKey key) {
#if IMGUI_VERSION_NUM < 18700
  return ImGui::GetKeyIndex(key);
#else
  return key;
#endif
}

/// By the letter that a key bears, not by where it sits, so that Ctrl+Z is Ctrl+Z on any layout.
int key_as_printed(int key, int scancode) {
  const char* name = glfwGetKeyName(key, scancode);
  return name != nullptr && name[0] >= 'a' && name[0] <= 'z' && name[1] == 0 ? name[0] - 'a' + GLFW_KEY_A
                                                                             : key;
}

}  // namespace

const std::vector<Shortcut>& shortcuts() {
  static const std::vector<Shortcut> all{
      {"1 2 3 4", "Analyze, Tune, Equalize, Measure"},
      {"Esc", "Stop measuring; select nothing"},
      {"Space", "Play or pause; freeze if live"},
      {"←  →", "Skip 5 seconds"},
      {"PgUp/Dn", "The file before, and the next"},
      {"L", "Loop the file or the queue"},
      {"F", "Freeze the analyzer or the pitch trace"},
      {"R", "Restart averages and meters"},
      {"T", "Tuner: reference tone"},
      {"↓  ↑  K", "Piano: step, and lock the key"},
      {"P", "Show or hide the settings"},
      {"B", "Bypass the equalizer"},
      {"A", "Switch between curves A and B"},
      {"Ctrl+A", "Select all bands; Ctrl+click, several"},
      {"S", "Solo the band"},
      {"M", "Mute the band"},
      {"Delete", "Delete the band"},
      {"Ctrl+Z", "Undo; with Shift, redo"},
      {"Ctrl+O", "Open sound or a preset"},
      {"Ctrl+S", "Save the preset"},
      {"Ctrl+Q", "Quit"},
      {"?", "This list"},
  };
  return all;
}

bool escape_pressed() {
  return ImGui::IsKeyPressed(key_code(ImGuiKey_Escape), false);
}

bool enter_pressed() {
#if IMGUI_VERSION_NUM < 18700
  constexpr ImGuiKey kKeypadEnter = ImGuiKey_KeyPadEnter;
#else
  constexpr ImGuiKey kKeypadEnter = ImGuiKey_KeypadEnter;
#endif
  return ImGui::IsKeyPressed(key_code(ImGuiKey_Enter), false) ||
         ImGui::IsKeyPressed(key_code(kKeypadEnter), false);
}

void Keys::on_key(int key, int scancode, int modifiers) {
  static const std::map<int, Action> kPlain{{GLFW_KEY_1, Action::kShowAnalyze},
                                            {GLFW_KEY_2, Action::kShowTune},
                                            {GLFW_KEY_3, Action::kShowEqualize},
                                            {GLFW_KEY_4, Action::kShowMeasure},
                                            {GLFW_KEY_SPACE, Action::kPlayOrFreeze},
                                            {GLFW_KEY_F, Action::kFreeze},
                                            {GLFW_KEY_R, Action::kRestart},
                                            {GLFW_KEY_LEFT, Action::kSkipBack},
                                            {GLFW_KEY_RIGHT, Action::kSkipForward},
                                            {GLFW_KEY_PAGE_UP, Action::kPreviousFile},
                                            {GLFW_KEY_PAGE_DOWN, Action::kNextFile},
                                            {GLFW_KEY_L, Action::kLoop},
                                            {GLFW_KEY_B, Action::kBypass},
                                            {GLFW_KEY_A, Action::kCompare},
                                            {GLFW_KEY_S, Action::kSolo},
                                            {GLFW_KEY_M, Action::kMute},
                                            {GLFW_KEY_DELETE, Action::kDeleteBand},
                                            {GLFW_KEY_BACKSPACE, Action::kDeleteBand},
                                            {GLFW_KEY_T, Action::kReferenceTone},
                                            {GLFW_KEY_DOWN, Action::kKeyDown},
                                            {GLFW_KEY_UP, Action::kKeyUp},
                                            {GLFW_KEY_K, Action::kLockKey},
                                            {GLFW_KEY_P, Action::kPanel},
                                            {GLFW_KEY_F1, Action::kHelp}};
  static const std::map<int, Action> kWithControl{
      {GLFW_KEY_Z, Action::kUndo}, {GLFW_KEY_Y, Action::kRedo}, {GLFW_KEY_A, Action::kSelectAll},
      {GLFW_KEY_O, Action::kOpen}, {GLFW_KEY_S, Action::kSave}, {GLFW_KEY_Q, Action::kQuit}};
  if (key >= 0) struck_.push_back(key);
  if (key == GLFW_KEY_ESCAPE) asked_.push_back(Action::kStop);
  if ((modifiers & (GLFW_MOD_ALT | GLFW_MOD_SUPER)) != 0) return;
  const std::map<int, Action>& actions = (modifiers & GLFW_MOD_CONTROL) != 0 ? kWithControl : kPlain;
  const auto found = actions.find(key_as_printed(key, scancode));
  if (found == actions.end()) return;
  asked_.push_back(found->second == Action::kUndo && (modifiers & GLFW_MOD_SHIFT) != 0 ? Action::kRedo
                                                                                       : found->second);
}

void Keys::hand_to_imgui() {
#if IMGUI_VERSION_NUM < 18700
  // Before 1.87 it only looks at which keys are down, and misses a stroke that falls between two frames.
  bool* const is_down = ImGui::GetIO().KeysDown;
  for (const int key : held_over_) is_down[key] = false;
  held_over_.clear();
  for (const int key : struck_) {
    if (!is_down[key]) held_over_.push_back(key);
    is_down[key] = true;
  }
#endif
  struck_.clear();
}

void Keys::on_character(unsigned code) {
  if (code == '?') asked_ = {Action::kHelp};  // Whichever key typed it means nothing else.
}

bool Keys::asked(Action action) const {
  return std::ranges::count(asked_, action) > 0;
}

}  // namespace twiddle::ui
