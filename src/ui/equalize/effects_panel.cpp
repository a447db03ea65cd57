#include "ui/equalize/effects_panel.h"

#include "ui/panel.h"

namespace twiddle::ui {
namespace {

void draw_image_rows(Effects& effects) {
  panel::number(
      "Crossfeed", effects.crossfeed_percent, {0, 100, "%.0f %%", 0.5},
      "For headphones: each ear also hears the other side, as from loudspeakers. 50 % suits most music.");
  panel::number("Width", effects.width_percent, {0, 200, "%.0f %%", 0.5},
                "How far apart left and right sound. 0 is mono, and 100 is as it was recorded.");
  panel::number("Balance", effects.balance_db, {-40, 40, "%+.1f dB", 0.05},
                "How much louder the right is than the left. The other side is lowered.");
}

void draw_space_rows(Space& space, Link<EqFiles> files) {
  if (begin_menu(panel::labelled_row("Space"),
                 space.kind == Space::Kind::kFile ? std::filesystem::path(space.file->source).stem().string()
                                                  : name_of(space.kind, kSpaceKinds).label,
                 "An echo, or the sound of a room. Any impulse response can be the room.")) {
    for (const Named<Space::Kind>& kind : kSpaceKinds) {
      if (!menu_item(kind.label, kind.value == space.kind)) continue;
      if (kind.value == Space::Kind::kFile) {
        files.send(&EqFiles::ask_for_reverb);
      } else {
        space = {kind.value, space.wet_percent, space.echo_ms};
      }
    }
    end_menu();
  }
  if (space.kind == Space::Kind::kNone) return;
  panel::number("Wet", space.wet_percent, {0, 100, "%.0f %%", 0.25},
                "0 is the dry sound alone, and 100 the echo or the room alone. At 50 they are equally loud.");
  if (space.kind == Space::Kind::kEcho &&
      panel::number("Time", space.echo_ms, {20, 1000, "%.0f ms", 0.006, true}, "From one echo to the next"))
    space.echo_ms = std::round(space.echo_ms);
}

}  // namespace

void draw_effects_panel(Link<EqEditor> editor, Link<EqFiles> files) {
  const Effects before = effects_of(editor->preset());
  if (!panel::fold("Stereo and space", "Crossfeed, width, balance, echo and reverb", before != Effects{}))
    return;
  Effects effects = before;
  draw_image_rows(effects);
  draw_space_rows(effects.space, files);
  if (effects != before) editor.send(&EqEditor::set_effects, effects);
}

}  // namespace twiddle::ui
