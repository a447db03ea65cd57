#include "formats/presets/built_in_presets.h"

#include <fmt/core.h>

#include "base/text.h"

namespace twiddle {
namespace {

std::string hum_notches(int mains_hz) {
  std::string text;
  for (int harmonic = 1; harmonic <= 5; ++harmonic)
    text += fmt::format("Filter: ON NO Fc {} Hz Q {}\n", harmonic * mains_hz, 10 * harmonic);
  return text;
}

}  // namespace

const std::vector<BuiltInPreset>& built_in_presets() {
  static const std::vector<BuiltInPreset> presets{
      {"flat", "Flat", "Preamp: 0 dB"},
      {"bass-boost", "Bass boost", "Preamp: -6 dB\nFilter: ON LSC Fc 105 Hz Gain 6 dB Q 0.7"},
      {"treble-boost", "Treble boost", "Preamp: -4 dB\nFilter: ON HSC Fc 5000 Hz Gain 4 dB Q 0.7"},
      {"loudness", "Loudness (quiet listening)",
       "Preamp: -8 dB\nFilter: ON LSC Fc 120 Hz Gain 8 dB Q 0.55\nFilter: ON HSC Fc 9000 Hz Gain 4 dB Q 0.7"},
      {"soft", "Soft (less harsh)",
       "Filter: ON PK Fc 3200 Hz Gain -2.5 dB Q 1\nFilter: ON HSC Fc 7000 Hz Gain -3.5 dB Q 0.7"},
      {"speech", "Clear speech",
       "Preamp: -4 dB\nFilter: ON HP Fc 90 Hz\nFilter: ON PK Fc 280 Hz Gain -3 dB Q 1\nFilter: ON PK Fc 3000 "
       "Hz Gain 4 dB Q 0.8"},
      {"hum-50", "Remove 50 Hz hum", hum_notches(50)},
      {"hum-60", "Remove 60 Hz hum", hum_notches(60)},
  };
  return presets;
}

LoadedPreset read_built_in(const BuiltInPreset& preset) {
  LoadedPreset loaded = parse_preset(preset.text, preset.name, {.opens_files = false});
  loaded.name = preset.title;
  loaded.files.clear();
  return loaded;
}

LoadedPreset read_preset_or_built_in(const std::string& name, const PresetReading& reading) {
  std::error_code error;
  const bool is_file = std::filesystem::exists(name, error) && !std::filesystem::is_directory(name, error);
  if (is_file || name.find_first_of("./") != std::string::npos) return read_preset(name, reading);
  std::string names;
  for (const BuiltInPreset& preset : built_in_presets()) {
    if (preset.name == lower_case(name)) return read_built_in(preset);
    names += (names.empty() ? "" : ", ") + preset.name;
  }
  throw std::runtime_error(
      fmt::format("{} is neither a file nor a built-in preset. Those are: {}.", quoted_excerpt(name), names));
}

LoadedPreset read_presets(const std::vector<std::string>& names, const PresetReading& reading) {
  if (names.size() == 1) return read_preset_or_built_in(names.front(), reading);
  LoadedPreset row{.is_composed = true, .reading = reading};
  for (const std::string& name : names) {
    const LoadedPreset next = read_preset_or_built_in(name, reading);
    if (&name != &names.front()) row.preset.add(Directive{Directive::Kind::kNextPreset});
    row.preset.steps.insert(row.preset.steps.end(), next.preset.steps.begin(), next.preset.steps.end());
    row.name += fmt::format("{}{}", row.name.empty() ? "" : " + ", next.name);
    row.notes.insert(row.notes.end(), next.notes.begin(), next.notes.end());
    row.files.insert(row.files.end(), next.files.begin(), next.files.end());
    if (row.ambiguous_shelf.empty()) row.ambiguous_shelf = next.ambiguous_shelf;
  }
  require_within_limits(row.preset);
  return row;
}

}  // namespace twiddle
