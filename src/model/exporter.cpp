#include "model/exporter.h"

#include <fmt/core.h>

#include "base/paths.h"
#include "engine/denoise_file.h"
#include "engine/equalize_file.h"
#include "formats/audio/audio_encoding.h"

namespace twiddle {
namespace {

MakeTreatment one_after_another(MakeTreatment first, MakeTreatment second) {
  return [first = std::move(first), second = std::move(second)](const SoundLayout& layout) {
    const Treatment before = first(layout);
    Treatment both = second(layout);
    both.stages.insert(both.stages.begin(), before.stages.begin(), before.stages.end());
    both.warnings.insert(both.warnings.begin(), before.warnings.begin(), before.warnings.end());
    return both;
  };
}

}  // namespace

void Exporter::ask(const std::string& title, const std::string& remark, const Work& work) {
  if (share_done()) throw std::runtime_error("An export is under way. Wait for it, or cancel it.");
  const std::filesystem::path input = parts_.sound.state().transport.file;
  std::vector<std::string> extensions = writable_audio_extensions();
  const std::string extension = has_extension(input, extensions) ? input.extension().string() : ".flac";
  parts_.prompts.ask_for_file(
      {title, true, std::move(extensions),
       std::filesystem::absolute(input).parent_path() /
           fmt::format("{} ({}){}", input.stem().string(), remark, extension),
       [this, input, work](const auto& path) {
         parts_.sound.require_not_playing(path);
         const FileJob file{input, path, std::nullopt, parts_.settings.preferences().equalize.headroom,
                            IfExists::kReplace};
         output_ = path;
         job_.emplace([work, file](const OnProgress& on_progress) { return work(file, on_progress); },
                      nullptr);
       }});
}

void Exporter::ask_to_export() {
  const bool is_bypassed = parts_.editor.is_bypassed();
  if (const std::string missing = parts_.editor.document().missing_response();
      !missing.empty() && !is_bypassed) {
    throw std::runtime_error(fmt::format(
        "The export needs the impulse response {}. Put it back, or remove it from the curve.", missing));
  }
  const MakeTreatment equalizer =
      equalizer_treatment({.preset = is_bypassed ? Preset{} : parts_.editor.preset(),
                           .phase = parts_.settings.preferences().equalize.phase,
                           .device_name = parts_.sound.state().output_name});
  const DenoiseSettings denoise = parts_.cleaning.denoise();
  if (!denoise.is_on) {
    return ask(is_bypassed ? "Export the sound with the equalizer bypassed" : "Export the equalized sound",
               is_bypassed ? "plain" : "equalized",
               [equalizer](const FileJob& file, const OnProgress& on_progress) {
                 return process_file(file, equalizer, on_progress);
               });
  }
  ask(denoise.plays_removed ? "Export the noise that is taken away" : "Export the cleaned sound",
      denoise.plays_removed ? "noise" : "cleaned",
      [equalizer, denoise](const FileJob& file, const OnProgress& on_progress) {
        return process_file(file,
                            one_after_another(denoise_treatment(file.input, denoise, on_progress), equalizer),
                            on_progress);
      });
}

void Exporter::ask_to_export_selection(const SelectionExport& what) {
  const bool is_alone = what.part == SoundPart::kAlone;
  ask(is_alone ? "Export the selection" : "Export all but the selection", is_alone ? "selection" : "rest",
      [what](FileJob file, const OnProgress& on_progress) {
        file.avoids_clipping = false;  // Or the two parts would not add up.
        return export_selection(file, what, on_progress);
      });
}

std::optional<double> Exporter::share_done() const {
  return job_ && job_->is_busy() ? std::optional(job_->share_done()) : std::nullopt;
}

void Exporter::open(const std::filesystem::path& exported) {
  parts_.sound.play_files({exported});
  if (parts_.editor.preset().steps.empty()) return;
  parts_.editor.bypass_untouched();  // Or the curve would work on it a second time.
  parts_.notices.inform("The equalizer is now bypassed, so that you hear the export as it is.");
}

void Exporter::update() {
  const std::optional<FileResult> result = job_ ? job_->take() : std::nullopt;
  if (!result) return;
  for (const std::string& warning : result->warnings) parts_.notices.inform(warning);
  const std::string lowered =
      result->lowered_db > 0 ? fmt::format(", {:.1f} dB lower so that it does not clip", result->lowered_db)
                             : "";
  parts_.notices.offer("export", {.text = fmt::format("Exported {}{}", output_.string(), lowered),
                                  .action_label = "Open it",
                                  .action = [this, path = output_] { open(path); }});
  if (result->clipped_samples > 0) {
    parts_.notices.complain(fmt::format(
        "The export clips, by up to {:.1f} dB.{}", result->peak_db,
        parts_.settings.preferences().equalize.headroom ? "" : " Turn on Avoid clipping, and export again."));
  }
}

}  // namespace twiddle
