#pragma once

#include "ui/analyze/analyze_draft.h"

namespace twiddle::ui {

/// The settings of the spectrum and the spectrogram.
void draw_picture_panel(AnalyzeDraft draft, double rate_hz, bool is_file);

}  // namespace twiddle::ui
