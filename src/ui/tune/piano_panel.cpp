#include "ui/tune/piano_panel.h"

#include <utility>

#include "ui/panel.h"
#include "ui/tune/root_menu.h"

namespace twiddle::ui {

void PianoPanel::draw_shelf() {
  if (begin_menu(panel::next_row(), shelf_->name(), "Each piano is saved as you work")) {
    for (const std::filesystem::path& file : shelf_->files()) {
      if (menu_item(file.stem().string(), file == shelf_->path())) shelf_.send(&PianoShelf::open, file);
    }
    if (menu_item("New piano")) shelf_.send(&PianoShelf::start_new);
    if (menu_item("From a file…")) shelf_.send(&PianoShelf::ask_to_open);
    if (menu_item("Save a copy…")) shelf_.send(&PianoShelf::ask_to_save_copy);
    end_menu();
  }
  if (!ImGui::IsAnyItemActive() && !std::exchange(is_typing_name_, false)) typed_name_ = shelf_->name();
  text_field(panel::labelled_row("Name"), typed_name_, "Also that of its file");
  is_typing_name_ = ImGui::IsItemActive();
  if (ImGui::IsItemDeactivatedAfterEdit()) shelf_.send(&PianoShelf::rename, typed_name_);
  const bool hears_more = tuning_->stage() == PianoTuning::Stage::kMoreKeys;
  const std::vector<Rect> cells = panel::columns(2);
  if (button(cells[0], "More keys", "Measure any further keys, for a truer curve. Do that before you tune.",
             hears_more ? Look::kOn : Look::kPlain))
    tuning_.send(hears_more ? &PianoTuning::start_tuning : &PianoTuning::hear_more_keys);
  if (button(cells[1], "New tuning…", "Clear the dots, and keep the curve"))
    tuning_.send(&PianoTuning::ask_to_start_afresh);
}

void PianoPanel::draw_curve_choices() const {
  const Piano& piano = shelf_->piano();
  if (double a4_hz = piano.a4_hz; panel::number("A4", a4_hz, {kLowestA4Hz, kHighestA4Hz, "%.1f Hz", 0.05},
                                                "This piano's pitch. An old one may be safer at 435 Hz."))
    tuning_.send(&PianoTuning::set_a4_hz, a4_hz);
  double stretch = piano.stretch;
  panel::slid_number("Narrow to wide", stretch, {-1, 1, "%+.2f", 0.005}, 0.05,
                     "At 0 the octaves are pure. Wider sounds brighter, and narrower calmer.");
  if (stretch != piano.stretch)
    shelf_.send(&PianoShelf::change, [stretch](Piano& edited) { edited.stretch = stretch; });
  if (begin_menu(panel::labelled_row("Temperament"), piano.temperament.name,
                 "It lies on top of the stretch")) {
    for (const Named<Temperament>& name : kTemperaments) {
      if (const Scale scale = scale_of(name.value); menu_item(name.label, scale == piano.temperament))
        shelf_.send(&PianoShelf::change, [scale](Piano& edited) { edited.temperament = scale; });
    }
    end_menu();
  }
  if (piano.temperament == scale_of(Temperament::kEqual)) return;
  if (int root = piano.root; draw_root_menu(root, preferences_.spelling))
    shelf_.send(&PianoShelf::change, [root](Piano& edited) { edited.root = root; });
}

void PianoPanel::draw() {
  panel::heading("Piano");
  draw_shelf();
  panel::heading("Curve");
  draw_curve_choices();
}

}  // namespace twiddle::ui
