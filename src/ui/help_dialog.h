#pragma once

namespace twiddle::ui {

/// The list of keys. Clears `is_open` when it is closed.
void draw_help(bool& is_open);

}  // namespace twiddle::ui
