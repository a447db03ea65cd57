#pragma once

#include "engine/file_job.h"
#include "eq/designer.h"

namespace twiddle {

/// How files are equalized.
struct FileEq {
  Preset preset;
  Phase phase = Phase::kMinimum;
  bool aligns = false;      ///< Takes out the delay up to the response's main peak.
  bool rings_out = false;   ///< The output goes on until the response has ended.
  std::string device_name;  ///< For the Device lines, so that an export sounds as what is heard.
};

MakeTreatment equalizer_treatment(FileEq eq);

struct EqFileJob {
  FileJob file;
  FileEq eq;
};

inline FileResult equalize_file(const EqFileJob& job, const OnProgress& on_progress) {
  return process_file(job.file, equalizer_treatment(job.eq), on_progress);
}

}  // namespace twiddle
