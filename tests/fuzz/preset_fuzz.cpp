#include <cstdint>
#include <cstdlib>

#include "formats/preset_reader.h"
#include "formats/preset_update.h"
#include "formats/preset_writer.h"

/// Any bytes are refused with a message, or else survive saving: unedited, byte for byte.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t count) {
  using namespace twiddle;
  LoadedPreset loaded;
  try {
    loaded = parse_preset({reinterpret_cast<const char*>(bytes), count}, "fuzz.txt", {.opens_files = false});
  } catch (const std::runtime_error&) {
    return 0;
  }
  const Preset& preset = loaded.preset;
  require_within_limits(preset);
  Preset again = parse_preset(preset_text(preset), "saved.txt").preset;
  again.comments = preset.comments;
  if (again != preset) std::abort();
  if (update_preset_text(loaded, preset, "fuzz.txt").bytes != loaded.bytes) std::abort();

  Preset edited = preset;
  for (Band& band : edited.bands) band.enabled = !band.enabled;
  again = parse_preset(update_preset_text(loaded, edited, "fuzz.txt").bytes, "fuzz.txt").preset;
  if (again.bands != edited.bands) std::abort();
  return 0;
}
