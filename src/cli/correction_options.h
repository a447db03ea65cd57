#pragma once

#include <filesystem>
#include <optional>

#include "analysis/correction.h"
#include "cli/command.h"
#include "formats/curves/microphone_file.h"

namespace twiddle::cli {

struct CorrectionOptions {
  Weighting weighting = Weighting::kZ;
  std::filesystem::path microphone_file;
  std::optional<double> full_scale_spl_db;

  void declare(Flags& flags) {
    flags.choice({"--weighting", "KIND", "Frequency weighting"}, weighting, kWeightings);
    flags.text({"--mic-cal", "FILE", "The microphone's calibration file, whose response is taken out"},
               microphone_file);
    flags.number({"--spl", "DB", "Give dB SPL: the sound pressure level that reads 0 dBFS"},
                 full_scale_spl_db, 0, 250);
  }

  Correction load() const {
    return {weighting, microphone_file.empty() ? GainPoints{} : read_microphone_file(microphone_file),
            full_scale_spl_db.value_or(0)};
  }
};

}  // namespace twiddle::cli
