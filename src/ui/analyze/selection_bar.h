#pragma once

#include "model/exporter.h"
#include "model/link.h"
#include "ui/theme.h"

namespace twiddle::ui {

/// The parts of the model that pick a sound out and clean it up.
struct RepairLinks {
  Link<FileSelection> selection;
  Link<Cleaning> cleaning;
  Link<Exporter> exporter;
};

/// What is selected and what can be done with it, or how to select.
void draw_selection_bar(Rect area, const RepairLinks& links);

}  // namespace twiddle::ui
