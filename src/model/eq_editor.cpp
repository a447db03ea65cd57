#include "model/eq_editor.h"

namespace twiddle {
namespace {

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

void EqEditor::choose_side(size_t side) {
  if (side == side_) return;
  end_gesture();
  if (!has_changed_side_ && documents_[side].stored() == StoredCurve{} && !documents_[side].can_undo())
    documents_[side].start_as_copy_of(document());
  restore_side(side);
}

void EqEditor::clear_other_side() {
  documents_[1 - side_].restore({});
  has_changed_side_ = false;
}

void EqEditor::restore_side(size_t side) {
  has_changed_side_ = has_changed_side_ || side != side_;
  side_ = side;
  select(std::nullopt);
}

void EqEditor::set_preset(const Preset& preset) {
  documents_[side_].edit(preset);
}

void EqEditor::set_band(size_t index, const Band& band) {
  if (index >= preset().bands.size()) return;
  Preset edited = preset();
  edited.bands[index] = band;
  set_preset(edited);
}

void EqEditor::set_preamp_db(double gain_db) {
  Preset edited = preset();
  edited.set_common_preamp_db(gain_db);
  set_preset(edited);
}

void EqEditor::add_band(double frequency_hz, double gain_db) {
  Band band{.frequency_hz = frequency_hz, .gain_db = gain_db, .q = 1};
  if (frequency_hz < 30 || frequency_hz > 16000) {
    band.type = frequency_hz < 30 ? FilterType::kLowShelf : FilterType::kHighShelf;
    band.q = kButterworthQ;
  }
  Preset edited = preset();
  edited.bands.push_back(band);
  set_preset(edited);
  select(edited.bands.size() - 1);
}

void EqEditor::remove_band(size_t index) {
  if (index >= preset().bands.size()) return;
  Preset edited = preset();
  edited.bands.erase(edited.bands.begin() + index);
  set_preset(edited);
  select(std::nullopt);
}

void EqEditor::undo() {
  step(&EqDocument::undo);
}

void EqEditor::redo() {
  step(&EqDocument::redo);
}

void EqEditor::step(void (EqDocument::*direction)()) {
  const size_t band_count = preset().bands.size();
  (documents_[side_].*direction)();
  if (preset().bands.size() != band_count) select(std::nullopt);
}

std::optional<size_t> EqEditor::selected() const {
  return selected_ && *selected_ < preset().bands.size() ? selected_ : std::nullopt;
}

void EqEditor::select(std::optional<size_t> index) {
  soloed_ = is_soloed() && index;
  selected_ = index;
}

Preset EqEditor::audible_preset() const {
  if (!is_soloed() || selected_band()->type == FilterType::kCoefficients) return preset();
  return {.preamps = preset().preamps, .bands = {slice_of(*selected_band())}};
}

}  // namespace twiddle
