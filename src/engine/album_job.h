#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/album_plan.h"
#include "engine/file_job.h"

namespace twiddle {

struct AlbumProgress {
  double share = 0;  ///< Of all the work, by the files' sizes.
  bool is_measuring = false;
  size_t finished_tracks = 0;  ///< In this reading.
  std::filesystem::path input;
};

/// Is called from any thread, but by one at a time. Returns false to stop the job.
using OnAlbumProgress = std::function<bool(const AlbumProgress&)>;

struct AlbumResult {
  struct Track {
    std::filesystem::path output;
    FileResult result;
  };

  std::vector<Track> written;  ///< In the plan's order, as are the failures.
  std::vector<AlbumPlan::Failure> failures;
  double lowered_db = 0;
  bool was_stopped = false;  ///< The tracks that were under way have left nothing behind.
};

/// Gives the treatment of one input, which it may read for that. Several threads call it at once.
using TreatInput = std::function<MakeTreatment(const std::filesystem::path&, const OnProgress&)>;

/// Does for each track what `each` says apart from its paths, on all cores, and goes on past those that fail.
/// To avoid clipping, all are lowered by as much as the loudest needs. Throws std::runtime_error only if
/// nothing can be written.
AlbumResult process_album(const AlbumPlan& plan, const FileJob& each, const TreatInput& treat,
                          const OnAlbumProgress& on_progress);

}  // namespace twiddle
