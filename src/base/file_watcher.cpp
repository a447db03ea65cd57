#include "base/file_watcher.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/magic.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <sys/vfs.h>

#include <array>
#include <cstring>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <system_error>

#include "base/deadline.h"

namespace twiddle {
namespace {

namespace fs = std::filesystem;

/// Longer than the gaps within one save, and too short to feel.
constexpr double kQuietSeconds = 0.04;
/// Where the kernel cannot tell of changes.
constexpr double kSlowLookSeconds = 0.5;
constexpr int kMaxLinksFollowed = 40;  // As the kernel does.

/// Whether another machine may write there, unseen by inotify.
bool is_on_shared_disk(const fs::path& path) {
  constexpr std::array<uint32_t, 6> kSharedKinds{NFS_SUPER_MAGIC,  CIFS_SUPER_MAGIC, SMB2_SUPER_MAGIC,
                                                 CEPH_SUPER_MAGIC, FUSE_SUPER_MAGIC, V9FS_MAGIC};
  struct statfs disk {};
  return ::statfs(path.c_str(), &disk) == 0 &&
         std::ranges::count(kSharedKinds, static_cast<uint32_t>(disk.f_type)) > 0;
}

std::string fingerprint_of(const std::vector<fs::path>& files) {
  std::string text;
  for (const fs::path& file : files) {
    struct stat status {};
    // A pipe can be read only once, so it has no news.
    if (::stat(file.c_str(), &status) == 0 && S_ISREG(status.st_mode)) {
      text += fmt::format("{} {} {} {} {} {}.{}", status.st_dev, status.st_ino, status.st_mode, status.st_uid,
                          status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
    }
    text += ';';
  }
  return text;
}

/// The kernel's watches on some files, and on each name on the way to them.
class PathWatches {
public:
  struct Events {
    bool any = false;
    bool file_was_written = false;
  };

  int descriptor() const { return inotify_.get(); }
  bool sees_everything() const { return sees_everything_; }

  /// Follows the absolute paths anew.
  void aim_at(const std::vector<fs::path>& files) {
    const auto earlier = std::exchange(names_by_watch_, {});
    sees_everything_ = true;
    for (const fs::path& file : files) follow(file);
    for (const auto& [watch, names] : earlier) {
      if (!names_by_watch_.contains(watch)) ::inotify_rm_watch(inotify_.get(), watch);
    }
  }

  /// Leaves out what happened to the files' neighbours.
  Events take_events() {
    Events events;
    std::array<char, 16384> buffer{};
    const ssize_t size = ::read(inotify_.get(), buffer.data(), buffer.size());
    for (ssize_t at = 0; at < size;) {
      inotify_event event{};
      std::memcpy(&event, &buffer[at], sizeof event);
      const auto watch = names_by_watch_.find(event.wd);
      const bool is_ours = watch != names_by_watch_.end() &&
                           (event.len == 0 || watch->second.contains(&buffer[at + sizeof event]));
      events.any = events.any || is_ours || (event.mask & IN_Q_OVERFLOW) != 0;
      events.file_was_written = events.file_was_written || (is_ours && (event.mask & IN_MODIFY) != 0);
      at += sizeof event + event.len;
    }
    return events;
  }

private:
  /// Each folder is watched before its entry is looked at, so that no change falls between the two.
  void follow(const fs::path& file) {
    std::deque<fs::path> ahead(file.begin(), file.end());
    fs::path reached;
    std::error_code error;
    for (int links = 0; !ahead.empty() && links <= kMaxLinksFollowed;) {
      const fs::path name = std::move(ahead.front());
      ahead.pop_front();
      if (name.empty() || name == ".") continue;
      if (name == ".." || name.is_absolute()) {
        reached = name == ".." ? reached.parent_path() : name;
        continue;
      }
      add(reached, IN_CREATE | IN_DELETE | IN_MOVE | IN_ATTRIB | IN_ONLYDIR, name);
      const fs::file_status status = fs::symlink_status(reached / name, error);
      if (!fs::exists(status)) break;
      if (fs::is_symlink(status)) {
        const fs::path target = fs::read_symlink(reached / name, error);
        ahead.insert(ahead.begin(), target.begin(), target.end());
        ++links;
      } else {
        reached /= name;
      }
    }
    if (fs::is_regular_file(reached, error)) add(reached, IN_MODIFY | IN_ATTRIB, {});
    if (is_on_shared_disk(reached)) sees_everything_ = false;
  }

  void add(const fs::path& path, uint32_t kinds, const std::string& name) {
    const int watch = ::inotify_add_watch(inotify_.get(), path.c_str(), kinds);
    if (watch >= 0) {
      names_by_watch_[watch].insert(name);
    } else if (errno != ENOENT && errno != ENOTDIR) {
      sees_everything_ = false;
    }
  }

  FileDescriptor inotify_{::inotify_init1(IN_NONBLOCK | IN_CLOEXEC)};
  std::map<int, std::set<std::string>> names_by_watch_;
  bool sees_everything_ = false;
};

class ChangeWaiter {
public:
  explicit ChangeWaiter(std::vector<fs::path> files) : files_(std::move(files)) {
    std::error_code ignored;
    for (fs::path& file : files_) file = fs::absolute(file, ignored);
    watches_.aim_at(files_);
    reported_ = seen_ = fingerprint_of(files_);
  }

  /// Sleeps until a change has settled, or returns false when `stop_event` can be read.
  bool wait_for_change(int stop_event) {
    bool was_written = false;  // Two writes in one tick of the clock leave the same fingerprint.
    std::optional<Deadline> next_look = idle_look();
    while (true) {
      std::array<pollfd, 3> sources{
          {{stop_event, POLLIN, 0}, {watches_.descriptor(), POLLIN, 0}, {mounts_.get(), POLLPRI, 0}}};
      ::poll(sources.data(), sources.size(), next_look ? next_look->milliseconds_left() : -1);
      if (sources[0].revents != 0) return false;
      const PathWatches::Events events = watches_.take_events();
      was_written = was_written || events.file_was_written;
      const bool stirred = events.any || sources[2].revents != 0;
      if (!stirred && !(next_look && next_look->has_passed())) continue;

      watches_.aim_at(files_);
      const std::string now = fingerprint_of(files_);
      if (std::exchange(seen_, now) != now || stirred) {
        next_look = Deadline(kQuietSeconds);
      } else if (std::exchange(reported_, now) != now || was_written) {
        return true;
      } else {
        next_look = idle_look();
      }
    }
  }

private:
  std::optional<Deadline> idle_look() const {
    if (watches_.sees_everything() && mounts_) return std::nullopt;
    return Deadline(kSlowLookSeconds);
  }

  std::vector<fs::path> files_;
  FileDescriptor mounts_{::open("/proc/self/mounts", O_RDONLY | O_CLOEXEC)};
  PathWatches watches_;
  std::string seen_;
  std::string reported_;
};

}  // namespace

FileWatcher::FileWatcher(std::vector<fs::path> files, std::function<void()> on_change) {
  if (files.empty()) return;
  stop_event_ = FileDescriptor(::eventfd(0, EFD_CLOEXEC));
  if (!stop_event_)
    throw std::system_error(errno, std::generic_category(), "cannot watch " + files.front().string());
  thread_ =
      std::thread([this, waiter = ChangeWaiter(std::move(files)), notify = std::move(on_change)]() mutable {
        while (waiter.wait_for_change(stop_event_.get())) {
          has_changed_ = true;
          if (notify) notify();
        }
      });
}

FileWatcher::~FileWatcher() {
  if (!thread_.joinable()) return;
  ::eventfd_write(stop_event_.get(), 1);
  thread_.join();
}

}  // namespace twiddle
