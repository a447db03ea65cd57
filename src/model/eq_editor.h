#pragma once

#include <array>
#include <functional>
#include <map>
#include <optional>
#include <set>

#include "eq/effects.h"
#include "store/eq_document.h"

namespace twiddle {

/// Two curves to compare, A and B, and the band that is being worked on. Knows nothing of the window.
/// Its commands act on the side that shows, and throw std::runtime_error for a curve past the limits.
class EqEditor {
public:
  static constexpr size_t kSides = 2;

  explicit EqEditor(const std::function<void()>& on_news = {})
      : documents_{EqDocument(on_news), EqDocument(on_news)} {}

  /// 0 for A, 1 for B, which starts as a copy of A.
  size_t side() const { return side_; }
  void choose_side(size_t side);

  /// Empties the side that does not show. It starts as a copy again.
  void clear_other_side();

  /// Shows that side as it is.
  void restore_side(size_t side);

  const EqDocument& document() const { return documents_[side_]; }
  const EqDocument& document(size_t side) const { return documents_[side]; }
  EqDocument& document(size_t side) { return documents_[side]; }
  const Preset& preset() const { return document().preset(); }

  /// The bands that are the user's to change, which those inside effects are not. The commands count in
  /// these.
  std::vector<Band> bands() const;

  /// Changes are heard at once, and become one step of undo at the next end_gesture().
  void set_preset(const Preset& preset);
  void set_band(size_t index, const Band& band) { set_bands({{index, band}}); }
  void set_bands(const std::map<size_t, Band>& bands);
  void set_preamp_db(double gain_db);
  void set_effects(const Effects& effects);
  void end_gesture() { documents_[side_].commit(); }

  /// A shelf at either end, and else a bell.
  static Band suited_band(double frequency_hz, double gain_db);

  /// Both select the new band.
  void add(const Band& band);
  void add_band(double frequency_hz, double gain_db) { add(suited_band(frequency_hz, gain_db)); }

  void undo();
  void redo();

  std::optional<size_t> selected() const;
  const Band* selected_band() const;
  void select(std::optional<size_t> index);

  /// The selected band, and those that move with it, in order.
  std::vector<size_t> group() const;
  bool is_in_group(size_t index) const { return group_.contains(index); }

  /// With no leader, the first is the selected band.
  void select_group(const std::vector<size_t>& group, std::optional<size_t> leader);
  void toggle_in_group(size_t index);
  void toggle_group_muted();
  void remove_group();

  bool is_soloed() const { return soloed_ && selected(); }
  void set_soloed(bool soloed) { soloed_ = soloed; }
  bool is_bypassed() const { return bypass_ != Bypass::kOff; }
  void set_bypassed(bool bypassed) { bypass_ = bypassed ? Bypass::kMatched : Bypass::kOff; }

  /// Leaves the loudness alone too, for a sound that has been through the curve already.
  void bypass_untouched() { bypass_ = Bypass::kUntouched; }

  /// What should play: the preset, or the selected band's slice of the sound while it is soloed.
  Preset audible_preset() const;

private:
  enum class Bypass { kOff, kMatched, kUntouched };

  void step(void (EqDocument::*direction)());

  std::array<EqDocument, kSides> documents_;
  size_t side_ = 0;
  bool has_changed_side_ = false;
  std::optional<size_t> selected_;
  std::set<size_t> group_;
  bool soloed_ = false;
  Bypass bypass_ = Bypass::kOff;
};

}  // namespace twiddle
