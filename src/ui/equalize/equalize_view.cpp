#include "ui/equalize/equalize_view.h"

#include "ui/panel.h"

namespace twiddle::ui {

void EqualizeView::take_keys(const Keys& keys) {
  if (keys.asked(Action::kBypass)) workspace_.editor.bypassed = !workspace_.editor.bypassed;
}

void EqualizeView::draw(const Rect& area) {
  EqualizePreferences& preferences = workspace_.preferences.equalize;
  Plot plot({area.left, area.top + px(16), area.right - px(60), area.bottom}, preferences.frequencies,
            preferences.gains);
  plot.sense("equalizer");
  if (!handles_.take_pointer(plot))
    plot.navigate({kAudibleAxis, {10, 24000}, 20}, {EqualizePreferences{}.gains, {-60, 40}, 2});
  curve_.draw(plot);
  handles_.draw(plot);
}

void EqualizeView::draw_panel() {
  panel::heading("Equalizer");
  panel::toggle("Bypass", workspace_.editor.bypassed,
                "Hear the sound without the equalizer, at the same loudness.");
}

}  // namespace twiddle::ui
