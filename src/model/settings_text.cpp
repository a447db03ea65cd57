#include "model/settings_text.h"

#include "formats/scala.h"
#include "model/settings_fields.h"
#include "store/toml_fields.h"

namespace twiddle {
namespace {

constexpr double kLeastAxisSpan = 0.5;
constexpr double kWidestLevelDb = 400;
constexpr double kHighestAxisHz = 1e7;

bool is_possible(const Axis& axis, AxisKind kind) {
  if (axis.high - axis.low < kLeastAxisSpan) return false;
  if (kind == AxisKind::kLevels)
    return !axis.logarithmic && axis.low >= -kWidestLevelDb && axis.high <= kWidestLevelDb;
  return axis.high <= kHighestAxisHz &&
         (axis.logarithmic ? axis.low >= 1 : axis.low >= 0 && kind != AxisKind::kPitches);
}

class SettingsWriter : public TomlWriter {
public:
  void scale(std::string_view key, const std::vector<double>& cents) { numbers(key, cents); }

  void axis(std::string_view key, const Axis& value, AxisKind /*kind*/) {
    table().insert(key, toml::array{value.low, value.high, value.logarithmic});
  }

  void points(std::string_view key, const GainPoints& value) {
    std::vector<double> pairs;
    for (const GainPoint& point : value) pairs.insert(pairs.end(), {point.frequency_hz, point.gain_db});
    numbers(key, pairs);
  }
};

class SettingsReader : public TomlReader {
public:
  using TomlReader::TomlReader;

  void scale(std::string_view key, std::vector<double>& cents) {
    const std::optional<std::vector<double>> read = read_numbers(key);
    if (read && accept(key, read->empty() || is_possible_scale(*read))) cents = *read;
  }

  void axis(std::string_view key, Axis& value, AxisKind kind) {
    const std::optional<std::vector<double>> parts = read_numbers(key);
    if (!parts || !accept(key, parts->size() == 3)) return;
    const Axis read{(*parts)[0], (*parts)[1], (*parts)[2] != 0};
    if (accept(key, is_possible(read, kind))) value = read;
  }

  void points(std::string_view key, GainPoints& value) {
    const std::vector<double> pairs = read_numbers(key).value_or(std::vector<double>{});
    GainPoints read;
    for (size_t i = 0; i + 1 < pairs.size(); i += 2) {
      const bool is_in_order = pairs[i] > 0 && (i == 0 || pairs[i] >= pairs[i - 2]);
      if (!accept(key, is_in_order && std::abs(pairs[i + 1]) <= kLargestGainDb)) return;
      read.push_back({pairs[i], pairs[i + 1]});
    }
    value = std::move(read);
  }
};

void visit_calibration(auto& fields, auto& calibration) {
  fields.number("full_scale_spl_db", calibration.full_scale_spl_db, -300, 400);
  fields.text("microphone_name", calibration.microphone_name);
  fields.points("microphone_hz_db", calibration.microphone);
}

void visit_comparison(auto& fields, auto& curves) {
  fields.section("compare");
  fields.number("side", curves.side, 0, 1);
  fields.text("kept_by_service", curves.kept_by_service);
  fields.text("kept_output_key", curves.kept_output_key);
}

void read_curves(SettingsReader& fields, int version, StoredCurves& curves) {
  visit_comparison(fields, curves);
  size_t count = 0;
  const auto next_curve = [&](bool is_spare) {
    StoredCurve& curve = is_spare ? curves.spares.emplace_back() : curves.sides[count++];
    visit_curve(fields, curve);
    if (version == 1 && curve.preset_text == "# Flat\n") curve.preset_text.clear();
  };
  fields.each_entry("curve", [&] { next_curve(count == curves.sides.size()); });
  fields.each_entry("spare_curve", [&] { next_curve(true); });
}

}  // namespace

std::string settings_text(const StoredSettings& settings) {
  SettingsWriter fields;
  fields.number("version", kSettingsVersion, 1, kSettingsVersion);
  visit_settings(fields, settings.preferences);
  visit_comparison(fields, settings.curves);
  for (const StoredCurve& curve : settings.curves.sides) {
    fields.list_entry("curve");
    visit_curve(fields, curve);
  }
  for (const StoredCurve& curve : settings.curves.spares) {
    fields.list_entry("spare_curve");
    visit_curve(fields, curve);
  }
  for (const auto& [device, calibration] : settings.calibrations) {
    if (calibration == Calibration{}) continue;
    fields.list_entry("calibration");
    fields.text("device", device);
    visit_calibration(fields, calibration);
  }
  for (const std::filesystem::path& path : settings.recent_files) {
    fields.list_entry("recent");
    fields.text("path", path);
  }
  return fields.document();
}

ParsedSettings parse_settings(std::string_view bytes) {
  SettingsReader fields(bytes);
  const int version = read_version(fields, kSettingsVersion);

  StoredSettings settings;
  visit_settings(fields, settings.preferences);
  read_curves(fields, version, settings.curves);
  fields.each_entry("calibration", [&] {
    std::string device;
    fields.text("device", device);
    visit_calibration(fields, settings.calibrations[device]);
  });
  std::erase_if(settings.calibrations, [](const auto& entry) { return entry.second == Calibration{}; });
  fields.each_entry("recent", [&] {
    if (settings.recent_files.size() < kMostRecentFiles)
      fields.text("path", settings.recent_files.emplace_back());
  });
  return {std::move(settings), fields.problems()};
}

}  // namespace twiddle
