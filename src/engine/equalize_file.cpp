#include "engine/equalize_file.h"

#include <algorithm>

#include "engine/equalizer_stage.h"
#include "formats/presets/preset_resolver.h"

namespace twiddle {
namespace {

bool changes_nothing(const EqFilters& filters) {
  FirMatrix unity(filters.room->channels);
  for (size_t c = 0; c < unity.channels; ++c) unity.at(c, c) = {1.0F};
  return *filters.room == unity && *filters.tone == unity;
}

Overhang overhang_of(const FileEq& eq, const EqReport& report) {
  const size_t skipped = eq.aligns ? report.peak_frames : 0;
  return {.skipped_frames = skipped,
          .added_frames = eq.rings_out ? report.ring_frames - std::min(skipped, report.ring_frames) : 0};
}

}  // namespace

MakeTreatment equalizer_treatment(FileEq eq) {
  return [eq = std::move(eq)](const SoundLayout& layout) {
    const EqDesign design =
        StreamDesigner(layout, EqDesigner::Use::kFile).design({eq.preset, eq.phase, false}, eq.device_name);
    Treatment treatment{.overhang = overhang_of(eq, design.report), .warnings = design.report.warnings};
    if (!changes_nothing(design.filters)) {
      const Equalizer::Options options{.typical_call_frames = kFileBlockFrames, .changeable = false};
      treatment.stages.push_back(std::make_shared<EqualizerStage>(layout, design, options));
    }
    return treatment;
  };
}

}  // namespace twiddle
