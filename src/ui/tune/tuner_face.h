#pragma once

#include "model/tuner_state.h"
#include "ui/theme.h"

// The parts of the Tune view that only show.
namespace twiddle::ui {

/// The note's name, as large as the area allows, and what to do about it.
void draw_note(Rect area, const TunerState& tuner, Spelling spelling);

void draw_needle(Rect area, const TunerState& tuner, double tolerance_cents);

/// Stripes that stand still when the note is in tune, and drift left when it is flat.
void draw_strobe(const Rect& area, const TunerState& tuner);

struct TileState {
  bool is_done = false;
  bool is_current = false;
  bool is_hovered = false;
};

/// A string or a key, ticked off once it is done.
void draw_note_tile(Rect area, std::string_view name, TileState state);

std::string vibrato_label(double rate_hz, double width_cents);

}  // namespace twiddle::ui
