#pragma once

#include "ui/measure/measure_links.h"

namespace twiddle::ui {

/// `seat` is the one that is picked out, if any, and `shown` the take that an export is of.
void draw_measure_panel(const MeasureLinks& links, Preferences& draft, std::optional<size_t>& seat,
                        const PlacedTake* shown);

}  // namespace twiddle::ui
