#include <cstdint>
#include <cstdlib>

#include "formats/preset_reader.h"
#include "formats/preset_writer.h"

/// Any bytes are refused with a message, or else survive saving.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t count) {
  using namespace twiddle;
  Preset preset;
  try {
    preset = parse_preset({reinterpret_cast<const char*>(bytes), count}, "fuzz.txt", {.opens_files = false})
                 .preset;
  } catch (const std::runtime_error&) {
    return 0;
  }
  Preset again = parse_preset(preset_text(preset), "saved.txt").preset;
  again.comments = preset.comments;
  if (again != preset) std::abort();
  return 0;
}
