#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/output_file.h"
#include "eq/designer.h"
#include "formats/audio_info.h"

namespace twiddle {

struct EqFileJob {
  std::filesystem::path input;
  std::filesystem::path output;
  Preset preset;
  Phase phase = Phase::kMinimum;
  std::optional<SampleFormat> sample_format;  ///< With none, the input's.
  bool avoids_clipping = false;               ///< Reads the input twice, and lowers the gain just enough.
  IfExists if_exists = IfExists::kRefuse;
};

struct EqFileResult {
  double lowered_db = 0;
  double peak_db = kSilenceDb;
  uint64_t clipped_samples = 0;  ///< Beyond full scale.
  bool keeps_overload = false;   ///< A float file holds them unharmed.
  std::vector<std::string> warnings;
};

/// Is told the share that is done, if that is known. It cancels the job by throwing.
using OnProgress = std::function<void(std::optional<double>)>;

/// Keeps the rate, the channels, the length, the timing and the tags. If it throws, there is no output.
EqFileResult equalize_file(const EqFileJob& job, const OnProgress& on_progress);

}  // namespace twiddle
