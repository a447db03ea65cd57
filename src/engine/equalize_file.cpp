#include "engine/equalize_file.h"

#include <algorithm>

#include "engine/equalizer_stage.h"

namespace twiddle {
namespace {

bool changes_nothing(const EqFilters& filters) {
  const auto is_unity = [](const std::vector<float>& taps) { return taps == std::vector{1.0F}; };
  return std::ranges::all_of(*filters.room, is_unity) && std::ranges::all_of(*filters.tone, is_unity);
}

Overhang overhang_of(const FileEq& eq, const EqReport& report) {
  const size_t skipped = eq.aligns ? report.peak_frames : 0;
  return {.skipped_frames = skipped,
          .added_frames = eq.rings_out ? report.tail_frames - std::min(skipped, report.tail_frames) : 0};
}

}  // namespace

MakeTreatment equalizer_treatment(FileEq eq) {
  return [eq = std::move(eq)](const SoundLayout& layout) {
    EqDesigner designer(layout.rate_hz, layout.speakers, EqDesigner::Use::kFile);
    const EqDesign design = designer.design({eq.preset, eq.phase, false});
    Treatment treatment{.overhang = overhang_of(eq, design.report), .warnings = design.report.warnings};
    if (!changes_nothing(design.filters)) {
      const Equalizer::Options options{.typical_call_frames = kFileBlockFrames, .changeable = false};
      treatment.stages.push_back(std::make_shared<EqualizerStage>(layout, design, options));
    }
    return treatment;
  };
}

}  // namespace twiddle
