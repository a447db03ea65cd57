#include "cli/file_options.h"

#include <fmt/core.h>

#include <set>

#include "cli/console.h"
#include "cli/progress.h"
#include "engine/album_job.h"

namespace twiddle::cli {
namespace {

constexpr std::array<Named<SampleFormat>, 3> kOutputFormats{{
    {SampleFormat::kInt16, "16", "16 bits"},
    {SampleFormat::kInt24, "24", "24 bits"},
    {SampleFormat::kFloat, "float", "Float"},
}};

constexpr std::array<Named<const char*>, 8> kOutputTypes{{
    {".wav", "wav", "WAV"},
    {".flac", "flac", "FLAC"},
    {".aiff", "aiff", "AIFF"},
    {".rf64", "rf64", "RF64"},
    {".caf", "caf", "CAF"},
    {".ogg", "ogg", "Ogg Vorbis"},
    {".opus", "opus", "Opus"},
    {".mp3", "mp3", "MP3"},
}};

bool is_folder(const std::filesystem::path& path) {
  std::error_code error;
  return path != "-" && std::filesystem::is_directory(path, error);
}

bool names_folder(const std::filesystem::path& path) {
  return is_folder(path) || path.string().ends_with('/');
}

void warn_of_clipping(const FileResult& result, const std::string& prefix) {
  if (result.clipped_samples == 0) return;
  warn(fmt::format("{}{} samples {}, by up to {:.2f} dB. Add --headroom to lower the gain as needed.", prefix,
                   result.clipped_samples,
                   result.keeps_overload ? "lie beyond full scale and will clip when played" : "are clipped",
                   result.peak_db));
}

std::string count_of_files(size_t count) {
  return fmt::format("{} {}", count, count == 1 ? "file" : "files");
}

void tell_of_tracks(const AlbumResult& album) {
  std::set<std::string> told;  // What concerns the preset comes with every track.
  for (const AlbumResult::Track& track : album.written) {
    for (const std::string& warning : track.result.warnings) {
      if (told.insert(warning).second) warn(warning);
    }
    warn_of_clipping(track.result, fmt::format("{}: ", track.output.string()));
  }
  if (album.lowered_db > 0 && !album.written.empty())
    note(fmt::format("gain lowered by {:.2f} dB for headroom, in all files alike", album.lowered_db));
}

std::string line_about(const AlbumPlan::Failure& failure) {
  const std::string name = failure.path.string();
  return failure.reason.find(name) != std::string::npos ? fmt::format("  {}", failure.reason)
                                                        : fmt::format("  {}: {}", name, failure.reason);
}

}  // namespace

void FileOptions::declare_paths(Flags& flags) {
  // The parser gives all words to the first, so the second is only there for the help.
  const auto take = [this](const std::string& typed) { paths_.emplace_back(typed); };
  Flag& inputs = flags.add({"IN", "FILE", "The audio file to read, or many files and folders"}, take);
  inputs.is_required = true;
  inputs.repeats = true;
  flags
      .add({"OUT", "FILE",
            "The file to write (.wav .flac .aiff .rf64 .caf .ogg .opus .mp3), or for many a folder"},
           take)
      .is_required = true;
}

void FileOptions::declare_output(Flags& flags) {
  flags.choice({"--format", "KIND", "The samples, if not as in the input"}, each_.sample_format,
               kOutputFormats);
  flags.choice({"--type", "TYPE", "The files in an output folder, if not as the inputs"}, extension_,
               kOutputTypes);
  flags.toggle("--headroom", "Lower the gain as far as needed to avoid clipping; many files get one gain",
               each_.avoids_clipping);
  flags.force(each_.if_exists);
}

bool FileOptions::is_album() const {
  return paths_.size() > 2 || is_folder(paths_.front()) || names_folder(paths_.back());
}

void FileOptions::check() const {
  if (paths_.size() < 2) throw UsageError("OUT is required: name the output after the input.");
  const std::filesystem::path& output = paths_.back();
  if (!is_album()) {
    if (extension_.empty()) return;
    throw UsageError(
        fmt::format("--type is for an output folder. End {} in {} for a file, or in / for a folder.",
                    output.string(), extension_));
  }
  if (std::ranges::find(paths_, "-") != paths_.end())
    throw UsageError("- stands for one file, and cannot go with a folder or with many files.");
  std::error_code error;
  if (!names_folder(output) && (is_named_as_audio(output) || std::filesystem::exists(output, error))) {
    throw UsageError(fmt::format("many files go into a folder, and {} is none. Name the output folder last.",
                                 output.string()));
  }
}

void FileOptions::run(const MakeTreatment& treat) const {
  run_each([&](const std::filesystem::path&, const OnProgress&) { return treat; });
}

void FileOptions::run_each(const TreatInput& treat) const {
  is_album() ? run_album(treat) : run_one(treat);
}

void FileOptions::run_one(const TreatInput& treat) const {
  require_not_an_input(paths_.back(), spared_);
  FileJob job = each_;
  job.input = paths_.front();
  job.output = paths_.back();
  const OnProgress on_progress = [&](std::optional<double> share) {
    report_progress(job.input.string(), share);
  };
  const FileResult result = process_file(job, treat(job.input, on_progress), on_progress);
  for (const std::string& warning : result.warnings) warn(warning);
  if (result.lowered_db > 0) note(fmt::format("gain lowered by {:.2f} dB for headroom", result.lowered_db));
  warn_of_clipping(result, "");
}

void FileOptions::run_album(const TreatInput& treat) const {
  const AlbumPlan plan = plan_album({paths_.begin(), paths_.end() - 1}, paths_.back(), extension_);
  for (const AlbumPlan::Entry& track : plan.tracks) require_not_an_input(track.output, spared_);
  for (const std::string& text : plan.notes) note(text);
  const size_t count = plan.tracks.size();
  const AlbumResult album = process_album(plan, each_, treat, [&](const AlbumProgress& progress) {
    show_progress(fmt::format("{}, {} of {} done  {}", progress.is_measuring ? "Measuring" : "Writing",
                              progress.finished_tracks, count, progress.input.filename().string()),
                  progress.share);
    return !stop_requested();
  });
  tell_of_tracks(album);
  note(fmt::format("{}wrote {} of {} to {}", album.was_stopped ? "stopped; " : "", album.written.size(),
                   count_of_files(count), paths_.back().string()));
  if (!album.failures.empty()) note(fmt::format("{} failed:", count_of_files(album.failures.size())));
  for (const AlbumPlan::Failure& failure : album.failures) note(line_about(failure));
  if (album.was_stopped || !album.failures.empty()) throw ToldFailure();
}

}  // namespace twiddle::cli
