#include "model/settings.h"

#include "model/settings_merge.h"

namespace twiddle {

Settings::Settings(const std::filesystem::path& path, Notices& notices)
    : file_(path, notices), synced_(file_.load()), wanted_(synced_), in_force_(synced_.preferences) {}

void Settings::choose(const Change& change) {
  change(in_force_);
  change(wanted_.preferences);
}

void Settings::take_changes(const Preferences& before, const Preferences& after) {
  choose([&](Preferences& preferences) { carry_changes(before, after, preferences); });
}

void Settings::remember_file(const std::filesystem::path& path) {
  std::vector<std::filesystem::path>& recent = wanted_.recent_files;
  const std::filesystem::path whole = std::filesystem::absolute(path);
  std::erase(recent, whole);
  recent.insert(recent.begin(), whole);
  recent.resize(std::min(recent.size(), kMostRecentFiles));
}

const Calibration& Settings::calibration(const std::string& device_id) const {
  static const Calibration kNone;
  const auto found = wanted_.calibrations.find(device_id);
  return found == wanted_.calibrations.end() ? kNone : found->second;
}

void Settings::change_calibration(const std::string& device_id,
                                  const std::function<void(Calibration&)>& change) {
  change(wanted_.calibrations[device_id]);
}

bool Settings::save(const StoredCurves& curves) {
  wanted_.curves = curves;
  const bool is_kept = file_.update([&](StoredSettings& on_disk) {
    carry_changes(synced_, wanted_, on_disk);
    // Another window may have gone on from a curve that still shows here.
    for (const StoredCurve& curve : curves.sides) keep_curve(curve, on_disk.curves);
  });
  if (is_kept) synced_ = wanted_;
  return is_kept;
}

}  // namespace twiddle
