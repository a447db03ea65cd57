#include "model/eq_editor.h"

#include <algorithm>

#include "eq/band_list.h"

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

std::vector<Band> EqEditor::bands() const {
  const std::vector<size_t> places = band_places(preset());
  std::vector<Band> bands(places.size());
  for (size_t i = 0; i < places.size(); ++i) bands[i] = std::get<Band>(preset().steps[places[i]]);
  return bands;
}

void EqEditor::set_bands(const std::map<size_t, Band>& bands) {
  Preset edited = preset();
  for (const auto& [index, band] : bands) {
    const std::vector<size_t> places = band_places(edited);  // Anew, since a change of channel moves steps.
    if (index < places.size()) replace_band(edited, places[index], band);
  }
  set_preset(edited);
}

void EqEditor::set_effects(const Effects& effects) {
  Preset edited = preset();
  twiddle::set_effects(edited, effects);
  set_preset(edited);
}

void EqEditor::set_preamp_db(double gain_db) {
  Preset edited = preset();
  edited.set_common_preamp_db(gain_db);
  set_preset(edited);
}

Band EqEditor::suited_band(double frequency_hz, double gain_db) {
  Band band{.frequency_hz = frequency_hz, .gain_db = gain_db, .q = 1};
  if (frequency_hz < 30 || frequency_hz > 16000) {
    band.type = frequency_hz < 30 ? FilterType::kLowShelf : FilterType::kHighShelf;
    band.q = kButterworthQ;
  }
  return band;
}

void EqEditor::add(const Band& band) {
  Preset edited = preset();
  edited.add(band);
  set_preset(edited);
  select(band_places(edited).size() - 1);
}

void EqEditor::remove_group() {
  const std::vector<size_t> indices = group();
  Preset edited = preset();
  for (size_t i = indices.size(); i-- > 0;) remove_band(edited, band_places(edited)[indices[i]]);
  set_preset(edited);
  select(std::nullopt);
}

void EqEditor::toggle_group_muted() {
  if (!selected()) return;
  const std::vector<Band> all = bands();
  std::map<size_t, Band> changed;
  for (const size_t index : group()) (changed[index] = all[index]).enabled = !all[*selected_].enabled;
  set_bands(changed);
}

void EqEditor::undo() {
  step(&EqDocument::undo);
}

void EqEditor::redo() {
  step(&EqDocument::redo);
}

void EqEditor::step(void (EqDocument::*direction)()) {
  const size_t band_count = band_places(preset()).size();
  (documents_[side_].*direction)();
  if (band_places(preset()).size() != band_count) select(std::nullopt);
}

std::optional<size_t> EqEditor::selected() const {
  return selected_ && *selected_ < band_places(preset()).size() ? selected_ : std::nullopt;
}

const Band* EqEditor::selected_band() const {
  return selected() ? &std::get<Band>(preset().steps[band_places(preset())[*selected_]]) : nullptr;
}

void EqEditor::select(std::optional<size_t> index) {
  soloed_ = is_soloed() && index;
  selected_ = index;
  group_.clear();
  if (index) group_.insert(*index);
}

std::vector<size_t> EqEditor::group() const {
  return {group_.begin(), group_.lower_bound(band_places(preset()).size())};
}

void EqEditor::select_group(const std::vector<size_t>& group, std::optional<size_t> leader) {
  select(leader || group.empty() ? leader : group.front());
  group_.insert(group.begin(), group.end());
}

void EqEditor::toggle_in_group(size_t index) {
  std::vector<size_t> others = group();
  const bool was_in = std::erase(others, index) > 0;
  select_group(others, was_in ? std::nullopt : std::optional(index));
}

Preset EqEditor::audible_preset() const {
  if (bypass_ == Bypass::kUntouched) return {};
  if (!is_soloed() || selected_band()->type == FilterType::kCoefficients) return preset();
  Preset solo;
  for (const Preamp& preamp : preset().all<Preamp>()) {
    // Under a condition only those that lower the sound are kept, to be safe.
    if (std::ranges::all_of(preamp.channels.names, is_speaker_name) &&
        !(preamp.channels.is_inherited && preamp.gain_db > 0))
      solo.add(Preamp{preamp.gain_db, {preamp.channels.names}});
  }
  solo.add(slice_of(*selected_band()));
  return solo;
}

}  // namespace twiddle
