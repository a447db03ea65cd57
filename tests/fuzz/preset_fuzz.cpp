#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "eq/band_list.h"
#include "eq/effects.h"
#include "formats/presets/preset_resolver.h"
#include "formats/presets/preset_update.h"
#include "formats/presets/preset_writer.h"

namespace {

using namespace twiddle;

/// Its conditions give a refusal, or steps that can be laid out for the stream.
void resolve(const Preset& preset) {
  try {
    MadeRooms rooms(8000);
    signal_flow(resolve_preset(preset, {8000, 2}, "USB DAC", {}, false).preset, {"L", "R"}, rooms);
  } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch)
  }
}

void require_same(const std::string& got, const std::string& wanted) {
  if (got == wanted) return;
  std::fprintf(stderr, "%s\nis not\n%s\n", got.c_str(), wanted.c_str());
  std::abort();
}

/// A gain on all channels may stand anywhere.
std::string sound_text(Preset preset) {
  preset.comments.clear();
  preset.set_common_preamp_db(preset.common_preamp_db());
  return preset_text(preset);
}

/// What the editor can do to it.
Preset edited_copy(Preset preset) {
  preset.change_all<Band>([](Band& band) { band.enabled = !band.enabled; });
  const std::vector<size_t> places = band_places(preset);
  if (!places.empty() && can_choose_channels(preset, places.back())) {
    Band band = std::get<Band>(preset.steps[places.back()]);
    band.channels = band.channels.is_all() ? side_channel() : ChannelChoice{};
    replace_band(preset, places.back(), band);
  }
  set_effects(preset, {.width_percent = 50, .crossfeed_percent = 30});
  preset.add(Delay{.amount = 1});
  return preset;
}

}  // namespace

/// Any bytes are refused with a message, or else survive saving: unedited, byte for byte.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t count) {
  const PresetReading reading{.opens_files = false};
  LoadedPreset loaded;
  try {
    loaded = parse_preset({reinterpret_cast<const char*>(bytes), count}, "fuzz.txt", reading);
  } catch (const std::runtime_error&) {
    return 0;
  }
  const Preset& preset = loaded.preset;
  require_within_limits(preset);
  resolve(preset);
  if (!preset.steps.empty() &&
      parse_preset(preset_text(preset), "saved.txt", reading).preset.steps != preset.steps)
    std::abort();
  require_same(update_preset_text(loaded, preset, "fuzz.txt").bytes, loaded.bytes);

  const Preset edited = edited_copy(preset);
  const Preset again =
      parse_preset(update_preset_text(loaded, edited, "fuzz.txt").bytes, "fuzz.txt", reading).preset;
  require_same(sound_text(again), sound_text(edited));
  return 0;
}
