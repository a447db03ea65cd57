#pragma once

#include <filesystem>

#include "engine/analysis_settings.h"
#include "engine/file_job.h"
#include "engine/snapshot.h"
#include "repair/selection.h"

// Each works in memory that does not grow with the selection, and throws std::runtime_error.
namespace twiddle {

/// The spectrum (mean and highest), the levels, the distortion and the waveform of the selection alone.
Snapshot measure_selection(const std::filesystem::path& path, const Selection& selection,
                           const AnalysisSettings& settings, const OnProgress& on_progress);

struct SelectionExport {
  Selection selection;
  SoundPart part = SoundPart::kAlone;
  bool is_cropped = true;  ///< To its span. Or else as long as the file.
};

FileResult export_selection(const FileJob& job, const SelectionExport& what, const OnProgress& on_progress);

}  // namespace twiddle
