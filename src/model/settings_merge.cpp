#include "model/settings_merge.h"

#include <algorithm>

#include "model/settings_fields.h"

namespace twiddle {
namespace {

template <class Value>
void carry(const Value& before, const Value& after, Value& target) {
  if (before != after) target = after;
}

/// Lists the fields of one Preferences, so that those of three can be walked side by side.
struct FieldList {
  struct Field {
    void* address;
    void (*carry)(const void* before, const void* after, void* target);
  };

  explicit FieldList(Preferences& preferences) { visit_settings(*this, preferences); }

  template <class Value>
  void add(Value& value) {
    fields.push_back({&value, [](const void* before, const void* after, void* target) {
                        carry(*static_cast<const Value*>(before), *static_cast<const Value*>(after),
                              *static_cast<Value*>(target));
                      }});
  }

  void section(std::string_view /*name*/) {}
  void flag(std::string_view /*key*/, bool& value) { add(value); }
  void text(std::string_view /*key*/, auto& value) { add(value); }
  void scale(std::string_view /*key*/, std::vector<double>& value) { add(value); }
  void axis(std::string_view /*key*/, Axis& value, AxisKind /*kind*/) { add(value); }
  void number(std::string_view /*key*/, auto& value, double /*least*/, double /*most*/) { add(value); }
  void choice(std::string_view /*key*/, auto& value, const auto& /*names*/) { add(value); }

  std::vector<Field> fields;
};

void carry_calibrations(const StoredSettings& before, const StoredSettings& after, StoredSettings& target) {
  const Calibration none;
  for (const auto& [device, now] : after.calibrations) {
    const Calibration& was = before.calibrations.contains(device) ? before.calibrations.at(device) : none;
    if (now == was) continue;
    Calibration& merged = target.calibrations[device];
    carry(was.microphone_name, now.microphone_name, merged.microphone_name);
    carry(was.microphone, now.microphone, merged.microphone);
    carry(was.full_scale_spl_db, now.full_scale_spl_db, merged.full_scale_spl_db);
  }
}

void carry_recent_files(const StoredSettings& before, const StoredSettings& after, StoredSettings& target) {
  if (before.recent_files == after.recent_files) return;
  std::vector<std::filesystem::path> merged;
  const auto add = [&](const std::filesystem::path& path) {
    if (merged.size() < kMostRecentFiles && std::ranges::count(merged, path) == 0) merged.push_back(path);
  };
  if (!after.recent_files.empty()) add(after.recent_files.front());
  for (const std::filesystem::path& path : after.recent_files) {
    if (std::ranges::count(before.recent_files, path) == 0) add(path);
  }
  std::ranges::for_each(target.recent_files, add);
  target.recent_files = std::move(merged);
}

void drop_spare(const StoredCurve& curve, StoredCurves& curves) {
  std::erase_if(curves.spares,
                [&](const StoredCurve& spare) { return spare.preset_text == curve.preset_text; });
}

void carry_curves(const StoredCurves& before, const StoredCurves& after, StoredCurves& target) {
  carry(before.side, after.side, target.side);
  carry(before.kept_by_service, after.kept_by_service, target.kept_by_service);
  carry(before.kept_output_key, after.kept_output_key, target.kept_output_key);
  for (const StoredCurve& spare : before.spares) {
    if (std::ranges::count(after.spares, spare) == 0) drop_spare(spare, target);
  }
  std::vector<StoredCurve> displaced;
  for (size_t side = 0; side < after.sides.size(); ++side) {
    if (before.sides[side] == after.sides[side]) continue;
    if (target.sides[side].preset_text != before.sides[side].preset_text) {
      displaced.push_back(target.sides[side]);
      drop_spare(before.sides[side], target);  // Our own earlier state, which another window set aside.
    }
    target.sides[side] = after.sides[side];
  }
  for (const StoredCurve& curve : displaced) keep_curve(curve, target);
  for (const StoredCurve& spare : after.spares) {
    if (std::ranges::count(before.spares, spare) == 0) keep_curve(spare, target);
  }
}

}  // namespace

void carry_changes(const Preferences& before, const Preferences& after, Preferences& target) {
  std::array copies{before, after};
  const FieldList from(copies[0]);
  const FieldList to(copies[1]);
  const FieldList into(target);
  for (size_t i = 0; i < into.fields.size(); ++i)
    into.fields[i].carry(from.fields[i].address, to.fields[i].address, into.fields[i].address);
}

void carry_changes(const StoredSettings& before, const StoredSettings& after, StoredSettings& target) {
  carry_changes(before.preferences, after.preferences, target.preferences);
  carry_calibrations(before, after, target);
  carry_recent_files(before, after, target);
  carry_curves(before.curves, after.curves, target.curves);
}

void keep_curve(const StoredCurve& curve, StoredCurves& curves) {
  const auto is_same = [&](const StoredCurve& other) { return other.preset_text == curve.preset_text; };
  if (curve.is_unsaved && !curve.preset_text.empty() && std::ranges::none_of(curves.sides, is_same) &&
      std::ranges::none_of(curves.spares, is_same))
    curves.spares.push_back(curve);
}

}  // namespace twiddle
