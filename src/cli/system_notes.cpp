#include "cli/system_notes.h"

#include <fmt/core.h>

#include <utility>

#include "cli/console.h"
#include "store/eq_document.h"

namespace twiddle::cli {

SystemCurve load_system_curve(const EqOptions& options) {
  EqDocument document;
  document.open(options.load());
  return {document.stored(), options.phase.value_or(Phase::kMinimum), !options.no_headroom};
}

void DesignNotes::tell(const SystemDesign& design, const std::string& preset_name) {
  if (design.is_pending || !design.refusal.empty()) return;
  for (const std::string& warning : design.warnings) {
    if (warnings_.insert(warning).second) warn(fmt::format("{}: {}", preset_name, warning));
  }
  if (std::exchange(headroom_db_, design.headroom_db) != design.headroom_db && headroom_db_ > 0) {
    note(
        fmt::format("gain lowered by {:.2f} dB for headroom, as far as the curve rises over 0 dB "
                    "(--no-headroom keeps it)",
                    headroom_db_));
  }
  if (std::exchange(delay_seconds_, design.delay_seconds) != design.delay_seconds && delay_seconds_ > 0)
    note(fmt::format("the filter delays the sound by {:.1f} ms", 1000 * delay_seconds_));
}

}  // namespace twiddle::cli
