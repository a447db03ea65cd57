#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "eq/preset.h"

namespace twiddle {

/// A preset that is being edited.
struct EqDocument {
  Preset preset;
  std::string name = "Flat";
  std::filesystem::path path;  ///< Empty until it has a file.
  Preset saved;                ///< As it was opened or last saved.

  bool is_unsaved() const { return preset != saved; }
  bool operator==(const EqDocument&) const = default;
};

/// Two curves to compare, A and B, each with its own undo. Knows nothing of the window.
class EqEditor {
public:
  const EqDocument& document() const { return slots_[side_].current; }
  const EqDocument& document_of(size_t side) const { return slots_[side].current; }

  /// Changes are heard at once, and become one step of undo at the next commit().
  Preset& preset() { return slots_[side_].current.preset; }
  void commit();

  /// Starts from stored curves, with nothing to undo.
  void restore(const std::array<EqDocument, 2>& documents, size_t side);

  /// Replaces the curve, as a step that can be undone.
  void open(EqDocument document);
  void mark_saved(const std::filesystem::path& path);

  bool can_undo() const;
  bool can_redo() const { return !slots_[side_].redo.empty(); }
  void undo();
  void redo();

  /// 0 for A, 1 for B, which starts as a copy of A.
  size_t side() const { return side_; }
  void choose_side(size_t side);

  /// Adds a band of the type that suits the place, and selects it. Does nothing at the limit.
  void add_band(double frequency_hz, double gain_db);
  void remove_band(size_t index);

  Band* selected_band();
  void deselect();

  /// What should play: the preset, or the selected band's slice of the sound while it is soloed.
  Preset audible_preset() const;

  std::optional<size_t> selected;
  bool soloed = false;
  bool bypassed = false;

private:
  struct Slot {
    EqDocument current;
    EqDocument committed;
    std::vector<EqDocument> undo;
    std::vector<EqDocument> redo;
  };

  void step(std::vector<EqDocument>& from, std::vector<EqDocument>& to);

  std::array<Slot, 2> slots_;
  size_t side_ = 0;
  bool has_visited_b_ = false;
};

}  // namespace twiddle
