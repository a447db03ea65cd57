#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/output_file.h"
#include "engine/chain.h"
#include "formats/audio/audio_info.h"

// From one audio file through a chain into another.
namespace twiddle {

/// What a stage can expect in one call.
constexpr size_t kFileBlockFrames = 16384;

struct FileJob {
  std::filesystem::path input;
  std::filesystem::path output;
  std::optional<SampleFormat> sample_format;  ///< With none, the input's.
  bool avoids_clipping = false;               ///< Reads the input twice, and lowers the gain just enough.
  IfExists if_exists = IfExists::kRefuse;
  double lowered_db = 0;  ///< A lowering that is settled beforehand, as for an album.
};

/// What is done to the sound of one file.
struct Treatment {
  std::vector<std::shared_ptr<Stage>> stages;  ///< With none, the samples are kept to the bit.
  Overhang overhang;
  std::vector<std::string> warnings;
};

/// Gives fresh stages for each reading of a file. An album calls it from several threads at once.
using MakeTreatment = std::function<Treatment(const SoundLayout&)>;

struct FileResult {
  double lowered_db = 0;
  double peak_db = kSilenceDb;   ///< Over the largest value that the output's format holds.
  uint64_t clipped_samples = 0;  ///< Beyond what it holds.
  bool keeps_overload = false;   ///< A float file holds them unharmed.
  std::vector<std::string> warnings;
};

/// Is told the share that is done, if that is known. It cancels the job by throwing.
using OnProgress = std::function<void(std::optional<double>)>;

/// For one step of a job, which takes `size` of it from `start` on. `whole` must outlive the result.
OnProgress part_of(const OnProgress& whole, double start, double size);

/// Whether samples pass from the one format into the other unchanged.
bool holds_exactly(SampleFormat to, SampleFormat from);

/// Keeps the rate, the channels, the length, the timing and the tags. If it throws, there is no output.
FileResult process_file(const FileJob& job, const MakeTreatment& treat, const OnProgress& on_progress);

/// How far the gain must be lowered so that the job's output does not clip. Writes nothing.
double needed_lowering_db(const FileJob& job, const MakeTreatment& treat, const OnProgress& on_progress);

}  // namespace twiddle
