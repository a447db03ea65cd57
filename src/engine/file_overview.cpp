#include "engine/file_overview.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <utility>

#include "dsp/denormals.h"
#include "engine/overview_work.h"

namespace twiddle {
namespace {

constexpr std::chrono::milliseconds kOverviewNewsPeriod{66};

/// A thread that is still inside a decoder after this long is left to end by itself.
constexpr std::chrono::milliseconds kOverviewPartingTime{20};

/// Playback and the window go first. An ffmpeg that the thread starts inherits this.
constexpr int kOverviewNiceness = 5;

}  // namespace

struct FileOverview::Shared {
  void work(const std::filesystem::path& path);

  std::mutex mutex;
  std::condition_variable changed;
  std::function<void()> on_news;
  std::optional<Look> look;
  bool is_look_new = false;
  bool is_paused = false;
  bool must_stop = false;
  bool has_stopped = false;
  bool is_done = false;
  double duration_seconds = 0;
  std::string problem;
  std::shared_ptr<const FileSheets> sheets = std::make_shared<FileSheets>();

  std::mutex news_mutex;  ///< Held during on_news, which may therefore ask for the news.
};

void FileOverview::Shared::work(const std::filesystem::path& path) {
  using Clock = std::chrono::steady_clock;
  OverviewWork overview(path);
  Clock::time_point news_due;
  const auto is_called = [&] { return must_stop || is_look_new; };
  std::unique_lock lock(mutex);
  while (true) {
    changed.wait(lock, [&] { return must_stop || !is_paused; });
    if (must_stop) return;
    const std::optional<Look> new_look = std::exchange(is_look_new, false) ? look : std::nullopt;
    lock.unlock();
    if (new_look) overview.look_at(*new_look);
    const bool is_busy = overview.step();
    if (is_busy && Clock::now() < news_due) {
      lock.lock();
      continue;
    }
    std::shared_ptr<const FileSheets> latest = std::make_shared<FileSheets>(overview.sheets());
    lock.lock();
    sheets.swap(latest);
    duration_seconds = overview.duration_seconds();
    problem = overview.problem();
    is_done = !is_busy && look && !is_look_new;
    if (!is_busy && changed.wait_until(lock, news_due, is_called)) continue;
    lock.unlock();
    latest.reset();
    if (const std::lock_guard news_lock(news_mutex); on_news) on_news();
    news_due = Clock::now() + kOverviewNewsPeriod;
    lock.lock();
    if (!is_busy) changed.wait(lock, is_called);
  }
}

FileOverview::FileOverview(std::filesystem::path path, std::function<void()> on_news)
    : shared_(std::make_shared<Shared>()) {
  shared_->on_news = std::move(on_news);
  thread_ = std::thread([shared = shared_, path = std::move(path)] {
    const id_t thread_id = ::gettid();
    ::setpriority(PRIO_PROCESS, thread_id,
                  std::max(::getpriority(PRIO_PROCESS, thread_id), kOverviewNiceness));
    const FlushDenormals flush;
    shared->work(path);
    const std::lock_guard lock(shared->mutex);
    shared->has_stopped = true;
    shared->changed.notify_all();
  });
}

FileOverview::~FileOverview() {
  {
    const std::lock_guard lock(shared_->news_mutex);
    shared_->on_news = nullptr;
  }
  std::unique_lock lock(shared_->mutex);
  shared_->must_stop = true;
  shared_->changed.notify_all();
  const bool has_stopped =
      shared_->changed.wait_for(lock, kOverviewPartingTime, [&] { return shared_->has_stopped; });
  lock.unlock();
  if (has_stopped) {
    thread_.join();
  } else {
    thread_.detach();
  }
}

void FileOverview::look_at(const Look& look) {
  const std::lock_guard lock(shared_->mutex);
  if (shared_->look == look) return;
  shared_->look = look;
  shared_->is_look_new = true;
  shared_->is_done = false;
  shared_->changed.notify_all();
}

void FileOverview::set_paused(bool is_paused) {
  const std::lock_guard lock(shared_->mutex);
  if (std::exchange(shared_->is_paused, is_paused) != is_paused) shared_->changed.notify_all();
}

double FileOverview::duration_seconds() const {
  const std::lock_guard lock(shared_->mutex);
  return shared_->duration_seconds;
}

std::string FileOverview::problem() const {
  const std::lock_guard lock(shared_->mutex);
  return shared_->problem;
}

bool FileOverview::is_done() const {
  const std::lock_guard lock(shared_->mutex);
  return shared_->is_done;
}

std::shared_ptr<const FileSheets> FileOverview::sheets() const {
  const std::lock_guard lock(shared_->mutex);
  return shared_->sheets;
}

std::optional<double> FileOverview::highest_db(double start_seconds, double end_seconds, double low_hz,
                                               double high_hz) const {
  constexpr double kRows = SpectrogramRows::kCount;
  const double from = std::floor(SpectrogramRows::position_of(std::max(low_hz, SpectrogramRows::kLowestHz)));
  const double to = std::min(std::floor(SpectrogramRows::position_of(high_hz)) + 1, kRows);
  FileColumn column;
  if (!(from < to) || !sheets()->read(start_seconds, end_seconds, column)) return std::nullopt;
  const double level_db = *std::max_element(column.levels.begin() + static_cast<int>(from),
                                            column.levels.begin() + static_cast<int>(to)) /
                          FileColumn::kStepsPerDb;
  return level_db > kSilenceDb ? std::optional(level_db) : std::nullopt;
}

}  // namespace twiddle
