#pragma once

#include <vector>

// The one place that knows about keys. It takes them from GLFW, since ImGui's way differs by version.
namespace twiddle::ui {

enum class Action {
  kShowAnalyze,
  kShowTune,
  kShowEqualize,
  kShowMeasure,
  kStop,
  kPlayOrFreeze,
  kFreeze,
  kRestart,
  kSkipBack,
  kSkipForward,
  kPreviousFile,
  kNextFile,
  kLoop,
  kBypass,
  kCompare,
  kSolo,
  kMute,
  kDeleteBand,
  kSelectAll,
  kUndo,
  kRedo,
  kReferenceTone,
  kKeyDown,
  kKeyUp,
  kLockKey,
  kOpen,
  kSave,
  kPanel,
  kHelp,
  kQuit,
};

struct Shortcut {
  const char* keys;
  const char* meaning;
};

/// For the list that ? shows.
const std::vector<Shortcut>& shortcuts();

// For dialogs and menus, within a frame. A key that is held counts once.
bool escape_pressed();
bool enter_pressed();

/// What the keys asked for since the last frame.
class Keys {
public:
  void on_key(int key, int scancode, int modifiers);
  void on_character(unsigned code);

  /// Just before ImGui starts a frame.
  void hand_to_imgui();

  void ask(Action action) { asked_.push_back(action); }
  bool asked(Action action) const;
  void clear() { asked_.clear(); }

private:
  std::vector<Action> asked_;
  std::vector<int> struck_;  ///< Since the last frame.
  std::vector<int> held_over_;
};

}  // namespace twiddle::ui
