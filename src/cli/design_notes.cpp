#include "cli/design_notes.h"

#include <fmt/core.h>

#include <utility>

#include "cli/console.h"

namespace twiddle::cli {

void DesignNotes::tell(const SystemDesign& design, const std::string& preset_name) {
  if (design.is_pending || !design.refusal.empty()) return;
  tell(design.warnings, design.headroom_db, design.delay_seconds, preset_name);
}

void DesignNotes::tell(const EqReport& report, const std::string& preset_name) {
  tell(report.warnings, report.headroom_db, report.delay_frames / report.curves[0].rate_hz, preset_name);
}

void DesignNotes::tell(const std::vector<std::string>& warnings, double headroom_db, double delay_seconds,
                       const std::string& preset_name) {
  for (const std::string& warning : warnings) {
    if (warnings_.insert(warning).second) warn(fmt::format("{}: {}", preset_name, warning));
  }
  if (std::exchange(headroom_db_, headroom_db) != headroom_db && headroom_db_ > 0) {
    note(
        fmt::format("gain lowered by {:.2f} dB for headroom, as far as the curve rises over 0 dB "
                    "(--no-headroom keeps it)",
                    headroom_db_));
  }
  if (std::exchange(delay_seconds_, delay_seconds) != delay_seconds && delay_seconds_ > 0)
    note(fmt::format("the filter delays the sound by {:.1f} ms", 1000 * delay_seconds_));
}

}  // namespace twiddle::cli
