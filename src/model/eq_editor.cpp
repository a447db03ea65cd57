#include "model/eq_editor.h"

#include <utility>

namespace twiddle {
namespace {

constexpr size_t kUndoSteps = 200;

/// The filter that passes what `band` works on.
Band slice_of(const Band& band) {
  Band slice{.frequency_hz = band.frequency_hz};
  if (band.type == FilterType::kLowShelf || band.type == FilterType::kLowCut) {
    slice.type = FilterType::kHighCut;
    slice.cut_order = 4;
  } else if (band.type == FilterType::kHighShelf || band.type == FilterType::kHighCut) {
    slice.type = FilterType::kLowCut;
    slice.cut_order = 4;
  } else {
    slice.type = FilterType::kBandPass;
    slice.q = band.nominal_q();
  }
  return slice;
}

}  // namespace

void EqEditor::commit() {
  Slot& slot = slots_[side_];
  if (slot.current == slot.committed) return;
  slot.undo.push_back(std::exchange(slot.committed, slot.current));
  if (slot.undo.size() > kUndoSteps) slot.undo.erase(slot.undo.begin());
  slot.redo.clear();
}

void EqEditor::restore(const std::array<EqDocument, 2>& documents, size_t side) {
  for (size_t i = 0; i < slots_.size(); ++i) slots_[i] = {documents[i], documents[i]};
  side_ = side;
  has_visited_b_ = side == 1;
}

void EqEditor::open(EqDocument document) {
  commit();
  slots_[side_].current = std::move(document);
  commit();
  deselect();
}

void EqEditor::mark_saved(const std::filesystem::path& path) {
  commit();
  Slot& slot = slots_[side_];
  const EqDocument before = slot.current;
  const auto mark = [&](EqDocument& document) {
    if (document.name != before.name || document.path != before.path) return;
    document.saved = before.preset;
    document.name = path.stem();
    document.path = path;
  };
  mark(slot.current);
  mark(slot.committed);
  for (EqDocument& document : slot.undo) mark(document);
  for (EqDocument& document : slot.redo) mark(document);
}

bool EqEditor::can_undo() const {
  const Slot& slot = slots_[side_];
  return !slot.undo.empty() || slot.current != slot.committed;
}

void EqEditor::undo() {
  step(slots_[side_].undo, slots_[side_].redo);
}

void EqEditor::redo() {
  step(slots_[side_].redo, slots_[side_].undo);
}

void EqEditor::step(std::vector<EqDocument>& from, std::vector<EqDocument>& to) {
  commit();
  if (from.empty()) return;
  Slot& slot = slots_[side_];
  to.push_back(std::exchange(slot.current, from.back()));
  from.pop_back();
  slot.committed = slot.current;
  if (slot.current.preset.bands.size() != to.back().preset.bands.size()) deselect();
}

void EqEditor::choose_side(size_t side) {
  if (side == side_) return;
  commit();
  if (!std::exchange(has_visited_b_, true) && slots_[1].current == EqDocument{}) {
    slots_[1].current = slots_[0].current;
    slots_[1].current.saved = slots_[0].current.preset;  // A copy is nothing to lose.
    slots_[1].committed = slots_[1].current;
  }
  side_ = side;
  deselect();
}

void EqEditor::add_band(double frequency_hz, double gain_db) {
  if (preset().bands.size() >= kMaxBands / 8) return;  // The steepest cut saves as eight lines.
  Band band{.frequency_hz = frequency_hz, .gain_db = gain_db, .q = 1};
  if (frequency_hz < 30 || frequency_hz > 16000) {
    band.type = frequency_hz < 30 ? FilterType::kLowShelf : FilterType::kHighShelf;
    band.q = kButterworthQ;
  }
  selected = preset().bands.size();
  preset().bands.push_back(band);
}

void EqEditor::remove_band(size_t index) {
  preset().bands.erase(preset().bands.begin() + index);
  deselect();
}

Band* EqEditor::selected_band() {
  return selected && *selected < preset().bands.size() ? &preset().bands[*selected] : nullptr;
}

Preset EqEditor::audible_preset() const {
  const Preset& whole = document().preset;
  if (!soloed || !selected || *selected >= whole.bands.size() ||
      whole.bands[*selected].type == FilterType::kCoefficients)
    return whole;
  return {.preamps = whole.preamps, .bands = {slice_of(whole.bands[*selected])}};
}

void EqEditor::deselect() {
  selected.reset();
  soloed = false;
}

}  // namespace twiddle
