#pragma once

#include <filesystem>
#include <string>

#include "formats/presets/filter_line.h"

namespace twiddle {

/// A curve as plain data that needs no other file.
struct StoredCurve {
  std::string name = "Flat";
  std::filesystem::path path;
  std::string preset_text;  ///< The whole curve, with no Include. Empty if it is flat.
  ShelfReading shelves = ShelfReading::kCorner;
  std::string file_digest;  ///< Of the file as it was read. Empty if that is not known.
  bool is_unsaved = false;
  bool operator==(const StoredCurve&) const = default;
};

/// Its keys, for reading and writing alike.
void visit_curve(auto& fields, auto& curve) {
  fields.text("name", curve.name);
  fields.text("path", curve.path);
  fields.text("preset", curve.preset_text);
  fields.choice("shelves", curve.shelves, kShelfReadings);
  fields.text("file_digest", curve.file_digest);
  fields.flag("unsaved", curve.is_unsaved);
}

}  // namespace twiddle
