#include "base/file_watcher.h"

#include <gtest/gtest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>
#include <semaphore>

#include "support/scratch.h"

namespace twiddle::test {
namespace {

namespace fs = std::filesystem;

class WatchedFile {
public:
  explicit WatchedFile(const fs::path& file) : watcher_({file}, [this] { calls_.release(); }) {}

  /// Whether a change is called out, and can then be taken.
  bool changes() { return calls_.try_acquire_for(std::chrono::seconds(10)) && watcher_.take_change(); }
  bool stays_quiet() {
    return !calls_.try_acquire_for(std::chrono::milliseconds(150)) && !watcher_.take_change();
  }

private:
  std::counting_semaphore<> calls_{0};
  FileWatcher watcher_;
};

TEST(FileWatcher, NoticesEveryWayOfSaving) {
  const Scratch files;
  const fs::path path = files.text("eq.txt", "1");
  WatchedFile watched(path);
  std::fstream(path) << "2";
  EXPECT_TRUE(watched.changes()) << "written in place, at the same size";
  fs::rename(files.text("eq.txt.new", "3"), path);
  EXPECT_TRUE(watched.changes()) << "swapped";
  std::fstream(path) << "4";
  EXPECT_TRUE(watched.changes()) << "the new file written";
  fs::remove(path);
  EXPECT_TRUE(watched.changes()) << "deleted";
  fs::rename(files.text("eq.txt.new", "5"), path);
  EXPECT_TRUE(watched.changes()) << "back";
  EXPECT_TRUE(watched.stays_quiet());
}

TEST(FileWatcher, IgnoresNeighboursAndReading) {
  const Scratch files;
  WatchedFile watched(files.text("eq.txt", "1"));
  files.text("other.txt", "2");
  EXPECT_EQ(read_bytes(files.path("eq.txt")), "1");
  EXPECT_TRUE(watched.stays_quiet());
}

TEST(FileWatcher, WaitsForFoldersThatDoNotExistYet) {
  const Scratch files;
  WatchedFile watched(files.path("a/b/eq.txt"));
  fs::create_directories(files.path("a/b"));
  EXPECT_TRUE(watched.stays_quiet());
  files.text("a/b/eq.txt", "1");
  EXPECT_TRUE(watched.changes());
  fs::rename(files.path("a"), files.path("gone"));
  EXPECT_TRUE(watched.changes());
  fs::rename(files.path("gone"), files.path("a"));
  EXPECT_TRUE(watched.changes());
}

TEST(FileWatcher, FollowsLinksAndTheirTargets) {
  const Scratch files;
  files.text("one/eq.txt", "1");
  files.text("two/eq.txt", "2");
  fs::create_directory(files.path("links"));
  fs::create_symlink("one", files.path("current"));
  fs::create_symlink("../current/eq.txt", files.path("links/eq.txt"));
  WatchedFile watched(files.path("links/eq.txt"));
  fs::rename(files.text("new.txt", "3"), files.path("one/eq.txt"));
  EXPECT_TRUE(watched.changes()) << "the target swapped";
  fs::create_symlink(files.path("two"), files.path("next"));
  fs::rename(files.path("next"), files.path("current"));
  EXPECT_TRUE(watched.changes()) << "a link on the way turned";
  files.text("one/eq.txt", "4");
  EXPECT_TRUE(watched.stays_quiet()) << "the old target written";
  files.text("two/eq.txt", "5");
  EXPECT_TRUE(watched.changes()) << "the new target written";
}

TEST(FileWatcher, SurvivesALoopOfLinks) {
  const Scratch files;
  fs::create_symlink("eq.txt", files.path("eq.txt"));
  WatchedFile watched(files.path("eq.txt"));
  fs::rename(files.text("new.txt", "1"), files.path("eq.txt"));
  EXPECT_TRUE(watched.changes());
}

TEST(FileWatcher, LooksSlowlyWhenInotifyIsRefused) {
  const Scratch files;
  const fs::path path = files.text("eq.txt", "1");
  rlimit usual{};
  ASSERT_EQ(::getrlimit(RLIMIT_NOFILE, &usual), 0);
  // Leaves descriptors for the watcher's stop event and the mount table, and none for inotify.
  rlimit tight = usual;
  {
    const FileDescriptor first(::dup(STDERR_FILENO));
    tight.rlim_cur = FileDescriptor(::dup(STDERR_FILENO)).get() + 1;
  }
  ASSERT_EQ(::setrlimit(RLIMIT_NOFILE, &tight), 0);
  WatchedFile watched(path);
  ASSERT_EQ(::setrlimit(RLIMIT_NOFILE, &usual), 0);
  files.text("eq.txt", "22");
  EXPECT_TRUE(watched.changes());
}

}  // namespace
}  // namespace twiddle::test
