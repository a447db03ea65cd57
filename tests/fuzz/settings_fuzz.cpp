#include <cstdint>
#include <cstdlib>

#include "model/settings_text.h"
#include "model/tuner_state.h"

/// Whatever is read can be used, and is written so that it reads back the same.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace twiddle;
  StoredSettings read;
  try {
    read = parse_settings({reinterpret_cast<const char*>(data), size}).settings;
  } catch (const std::runtime_error&) {
    return 0;
  }
  tuning_of(read.preferences.tune).nearest_target(440);
  frequency_ticks(read.preferences.analyze.spectrum_frequencies, 20);
  round_ticks(read.preferences.analyze.spectrum_levels, 20, "dB");
  const ParsedSettings again = parse_settings(settings_text(read));
  if (!again.problems.empty() || again.settings != read) std::abort();
  return 0;
}
