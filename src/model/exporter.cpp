#include "model/exporter.h"

#include <fmt/core.h>

#include "formats/audio_encoding.h"
#include "model/folder_listing.h"

namespace twiddle {

void Exporter::ask_to_export() {
  if (const std::string missing = editor_.document().missing_response(); !missing.empty()) {
    throw std::runtime_error(fmt::format(
        "The export needs the impulse response {}. Put it back, or remove it from the curve.", missing));
  }
  const std::filesystem::path input = sound_.transport.file;
  std::vector<std::string> extensions = writable_audio_extensions();
  const std::string extension = has_extension(input, extensions) ? input.extension().string() : ".flac";
  prompts_.ask_for_file(
      {"Export the equalized sound", true, std::move(extensions),
       input.parent_path() / (input.stem().string() + " (equalized)" + extension),
       [this, input](const auto& path) {
         const EqualizePreferences& preferences = settings_.preferences().equalize;
         job_ = std::make_unique<ExportJob>(EqFileJob{
             {input, path, std::nullopt, preferences.headroom, IfExists::kReplace},
             {.preset = editor_.preset(), .phase = preferences.phase, .device_name = sound_.output_name}});
       }});
}

void Exporter::update() {
  if (!job_ || !job_->is_done()) return;
  const std::unique_ptr<ExportJob> job = std::move(job_);
  const FileResult result = job->take_result();
  for (const std::string& warning : result.warnings) notices_.inform(warning);
  const std::string lowered =
      result.lowered_db > 0 ? fmt::format(", {:.1f} dB lower so that it does not clip", result.lowered_db)
                            : "";
  notices_.inform(fmt::format("Exported {}{}", job->output().string(), lowered));
  if (result.clipped_samples > 0) {
    notices_.complain(fmt::format(
        "The export clips, by up to {:.1f} dB. Turn on Avoid clipping, and export again.", result.peak_db));
  }
}

}  // namespace twiddle
