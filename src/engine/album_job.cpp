#include "engine/album_job.h"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>
#include <utility>

#include "base/small_file.h"

namespace twiddle {
namespace {

namespace fs = std::filesystem;

constexpr size_t kLargestPictureBytes = size_t{256} << 20;

size_t usable_cores() {
  cpu_set_t allowed;
  if (::sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return std::max(std::thread::hardware_concurrency(), 1U);
}

/// Makes folders, and in the end removes those of them that stayed empty.
class NewFolders {
public:
  NewFolders() = default;
  NewFolders(const NewFolders&) = delete;
  NewFolders& operator=(const NewFolders&) = delete;
  ~NewFolders() {
    std::error_code error;
    for (; !made_.empty(); made_.pop_back()) fs::remove(made_.back(), error);
  }

  void make(const fs::path& folder) {
    std::error_code error;
    if (folder.empty() || fs::is_directory(folder, error)) return;
    if (folder.has_relative_path()) make(folder.parent_path());
    if (fs::create_directory(folder, error)) made_.push_back(folder);
    if (error) throw file_error("make the folder", folder, error.value());
  }

private:
  std::vector<fs::path> made_;
};

class AlbumRun {
public:
  AlbumRun(const AlbumPlan& plan, const FileJob& each, const TreatInput& treat,
           const OnAlbumProgress& on_progress)
      : plan_(plan), each_(each), treat_(treat), on_progress_(on_progress), tracks_(plan.tracks.size()) {
    for (size_t i = 0; i < tracks_.size(); ++i) {
      Track& track = tracks_[i];
      track.job = each;
      track.job.input = plan.tracks[i].input;
      track.job.output = plan.tracks[i].output;
      track.job.avoids_clipping = false;
      std::error_code error;
      const uintmax_t bytes = fs::file_size(track.job.input, error);
      track.weight = error ? 1 : 1 + bytes;
      total_weight_ += track.weight * (each.avoids_clipping ? 2 : 1);
    }
  }

  AlbumResult run() {
    make_folders();
    AlbumResult result{.failures = plan_.unreadable_folders};
    if (each_.avoids_clipping) result.lowered_db = measure();
    for_each_track([&](Track& track, const OnProgress& on_progress) {
      track.job.lowered_db = result.lowered_db;
      track.result = process_file(track.job, treatment_of(track, on_progress), on_progress);
    });
    for (Track& track : tracks_) {
      if (track.result) result.written.push_back({track.job.output, std::move(*track.result)});
      if (track.failure) result.failures.push_back({track.job.input, std::move(*track.failure)});
    }
    result.was_stopped = is_stopped_;
    if (!is_stopped_ && !result.written.empty()) copy_pictures(result.failures);
    return result;
  }

private:
  struct Track {
    FileJob job;
    double weight = 0;
    double share = 0;  ///< Of the reading that is under way.
    double needed_lowering_db = 0;
    std::optional<FileResult> result;
    std::optional<std::string> failure;
  };
  using Work = std::function<void(Track&, const OnProgress&)>;

  MakeTreatment treatment_of(const Track& track, const OnProgress& on_progress) const {
    return treat_(track.job.input, [&](std::optional<double> /*share*/) { on_progress(0); });
  }

  void make_folders() {
    for (Track& track : tracks_) {
      try {
        folders_.make(track.job.output.parent_path());
      } catch (const std::runtime_error& error) {
        track.failure = error.what();
      }
    }
    if (const std::optional<std::string> first = tracks_.at(0).failure;
        first && std::ranges::all_of(tracks_, [&](const Track& track) { return track.failure == first; }))
      throw std::runtime_error(*first);
  }

  /// Tracks whose output exists count too, so that a second run gives the rest the same gain.
  double measure() {
    progress_.is_measuring = true;
    for_each_track([&](Track& track, const OnProgress& on_progress) {
      track.needed_lowering_db = needed_lowering_db(track.job, treatment_of(track, on_progress), on_progress);
    });
    progress_.is_measuring = false;
    return std::ranges::max_element(tracks_, {}, &Track::needed_lowering_db)->needed_lowering_db;
  }

  void for_each_track(const Work& work) {
    progress_.finished_tracks = 0;
    std::atomic<size_t> next{0};
    const auto take_tracks = [&] {
      for (size_t i = next++; i < tracks_.size() && !is_stopped_; i = next++) work_on(tracks_[i], work);
    };
    std::vector<std::jthread> others(std::min(usable_cores(), tracks_.size()) - 1);
    for (std::jthread& thread : others) thread = std::jthread(take_tracks);
    take_tracks();
  }

  void work_on(Track& track, const Work& work) {
    track.share = 0;
    try {
      if (!track.failure) {
        work(track, [&](std::optional<double> share) {
          if (!tell(track, share.value_or(0), false)) throw std::runtime_error("stopped");
        });
      }
    } catch (const std::exception& error) {
      // To be stopped is no fault of the file.
      if (tell(track, 1, false)) track.failure = error.what();
    }
    tell(track, 1, true);
  }

  /// Returns whether the job goes on.
  bool tell(Track& track, double share, bool is_finished) {
    const std::lock_guard lock(progress_mutex_);
    progress_.share += (share - std::exchange(track.share, share)) * track.weight / total_weight_;
    progress_.finished_tracks += is_finished ? 1 : 0;
    progress_.input = track.job.input;
    if (!is_stopped_ && !on_progress_(progress_)) is_stopped_ = true;
    return !is_stopped_;
  }

  void copy_pictures(std::vector<AlbumPlan::Failure>& failures) {
    for (const AlbumPlan::Entry& picture : plan_.pictures) {
      std::error_code ignored;
      if (each_.if_exists == IfExists::kRefuse && fs::exists(picture.output, ignored)) continue;
      try {
        folders_.make(picture.output.parent_path());
        write_whole_file(picture.output, read_small_file(picture.input, kLargestPictureBytes),
                         each_.if_exists);
      } catch (const std::runtime_error& error) {
        failures.push_back({picture.input, error.what()});
      }
    }
  }

  const AlbumPlan& plan_;
  const FileJob& each_;
  const TreatInput& treat_;
  const OnAlbumProgress& on_progress_;
  std::vector<Track> tracks_;
  double total_weight_ = 0;
  NewFolders folders_;
  std::mutex progress_mutex_;
  AlbumProgress progress_;
  std::atomic<bool> is_stopped_{false};
};

}  // namespace

AlbumResult process_album(const AlbumPlan& plan, const FileJob& each, const TreatInput& treat,
                          const OnAlbumProgress& on_progress) {
  return AlbumRun(plan, each, treat, on_progress).run();
}

}  // namespace twiddle
