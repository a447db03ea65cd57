#pragma once

#include "tuner/notes.h"
#include "ui/panel.h"

namespace twiddle::ui {

/// A row of the panel. Returns whether it changed.
inline bool draw_root_menu(int& root, Spelling spelling) {
  const auto root_name = [&](int note) {
    return name_note(note, spelling).letter + name_note(note, spelling).sign();
  };
  if (!begin_menu(panel::labelled_row("Root"), root_name(root),
                  "The key that the temperament is built on. A4 keeps its frequency."))
    return false;
  const int before = root;
  for (int note = 0; note < 12; ++note) {
    if (menu_item(root_name(note), note == before)) root = note;
  }
  end_menu();
  return root != before;
}

}  // namespace twiddle::ui
