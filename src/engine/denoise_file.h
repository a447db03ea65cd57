#pragma once

#include <filesystem>

#include "engine/file_job.h"
#include "repair/noise_profile.h"
#include "repair/selection.h"

// Each reads in memory that does not grow with the file, and throws std::runtime_error, naming it.
namespace twiddle {

/// Of a span that holds only the noise.
NoiseProfile noise_in_span(const std::filesystem::path& path, TimeSpan span, const OnProgress& on_progress);

/// Of a file that holds only the noise.
NoiseProfile noise_in_file(const std::filesystem::path& path, const OnProgress& on_progress);

/// For that file. If the settings have no noise, it reads the file to find it, and with no pause in it leaves
/// the sound alone and warns. Settings that are off change nothing.
MakeTreatment denoise_treatment(const std::filesystem::path& input, DenoiseSettings settings,
                                const OnProgress& on_progress);

}  // namespace twiddle
