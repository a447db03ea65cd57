#pragma once

#include "ui/theme.h"

namespace twiddle::ui {

enum class Icon {
  kPlay,
  kPause,
  kPrevious,
  kNext,
  kLoop,
  kPanel,
  kClose,
  kUndo,
  kRedo,
  kDown,
  kRight,
  kUp,
  kCheck,
  kFolder,
  kSpeaker,
  kHelp
};

/// Line art of about 16 px at 100%.
void draw_icon(Icon icon, ImVec2 centre, ImU32 colour);

}  // namespace twiddle::ui
