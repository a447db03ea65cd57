#include "base/output_file.h"

#include <grp.h>
#include <gtest/gtest.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <sys/xattr.h>

#include <array>
#include <csignal>
#include <functional>

#include "support/scratch.h"

namespace twiddle::test {
namespace {

class ReplacedFile : public testing::Test {
protected:
  static constexpr uid_t kOwner = 4001;
  static constexpr uid_t kColleague = 4002;
  static constexpr gid_t kTeam = 4100;

  static void replace(const std::string& path, const std::string& bytes = "new") {
    write_whole_file(path, bytes, IfExists::kReplace);
  }

  static struct stat status_of(const std::string& path) {
    struct stat status {};
    EXPECT_EQ(::stat(path.c_str(), &status), 0) << path;
    return status;
  }

  static std::string attribute_of(const std::string& path, const char* name) {
    std::string value(256, '\0');
    value.resize(std::max<ssize_t>(::getxattr(path.c_str(), name, value.data(), value.size()), 0));
    return value;
  }

  /// Runs `action` in a process of its own, as an ordinary user. Returns whether it threw nothing.
  static bool run_unprivileged(const std::function<void()>& action) {
    const pid_t child = ::fork();
    if (child == 0) {
      if (::geteuid() == 0 &&
          (::setgroups(1, &kTeam) != 0 || ::setgid(kColleague) != 0 || ::setuid(kColleague) != 0))
        std::abort();
      try {
        action();
      } catch (const std::runtime_error&) {
        ::_exit(1);
      }
      ::_exit(0);
    }
    int status = 0;
    EXPECT_TRUE(::waitpid(child, &status, 0) == child && WIFEXITED(status));
    return status == 0;
  }

  std::string link(const std::string& name, const std::string& to) const {
    std::filesystem::create_symlink(to, files_.path(name));
    return files_.path(name);
  }

  Scratch files_;
  std::string old_ = files_.text("old", "the old bytes");
};

TEST_F(ReplacedFile, AChainOfRelativeLinksStaysEvenIfItDangles) {
  std::filesystem::create_directories(files_.path("deep/er"));
  link("door", "deep/er");
  link("deep/er/second", "../end");
  const std::string first = link("first", "door/second");
  for (const char* bytes : {"made", "replaced"}) {
    replace(first, bytes);
    EXPECT_EQ(std::filesystem::read_symlink(first), "door/second");
    EXPECT_EQ(std::filesystem::read_symlink(files_.path("deep/er/second")), "../end");
    EXPECT_EQ(read_bytes(files_.path("deep/end")), bytes);
  }
}

TEST_F(ReplacedFile, ALinkThatCannotBeWrittenThroughIsLeftAlone) {
  const std::string dangling = link("dangling", "nothing");
  EXPECT_CONTAINS(error_from([&] { write_whole_file(dangling, "new", IfExists::kRefuse); }), "--force");
  EXPECT_FALSE(std::filesystem::exists(files_.path("nothing")));
  EXPECT_CONTAINS(error_from([&] { replace(link("astray", "no/folder")); }), "No such file");
  EXPECT_CONTAINS(error_from([&] { replace(link("loop", "loop")); }), "symbolic links");
  for (const char* name : {"dangling", "astray", "loop"})
    EXPECT_TRUE(std::filesystem::is_symlink(files_.path(name))) << name;
}

TEST_F(ReplacedFile, ANameTakenMeanwhileIsNotReplacedUnasked) {
  OutputFile file(files_.path("late"), IfExists::kRefuse);
  const std::string late = link("late", "nothing");
  EXPECT_CONTAINS(error_from([&] { file.commit(); }), "exists already");
  EXPECT_TRUE(std::filesystem::is_symlink(late));
}

TEST_F(ReplacedFile, KeepsItsOwnerGroupAndModeAndStillChangesAtOnce) {
  if (::geteuid() == 0) {
    ASSERT_EQ(::chown(old_.c_str(), kOwner, kTeam), 0);
  }
  ASSERT_EQ(::chmod(old_.c_str(), 02750), 0);
  const struct stat before = status_of(old_);
  replace(old_);
  const struct stat after = status_of(old_);
  EXPECT_EQ(std::tie(after.st_uid, after.st_gid, after.st_mode),
            std::tie(before.st_uid, before.st_gid, before.st_mode));
  EXPECT_NE(after.st_ino, before.st_ino);
  EXPECT_EQ(read_bytes(old_), "new");
}

TEST_F(ReplacedFile, KeepsItsAclAndAttributesAndGainsNone) {
  // The kernel's form: a version, then tag and rights, and an id, for the owner, a user, group, mask and
  // others.
  const std::array<uint32_t, 11> acl{2,   0x60001, ~0U, 0x60002, ::getuid(), 0x40004,
                                     ~0U, 0x60010, ~0U, 0x20,    ~0U};
  const char* const acl_name = "system.posix_acl_access";
  const std::string plain = files_.text("plain", "no ACL");
  if (::setxattr(old_.c_str(), acl_name, acl.data(), sizeof acl, 0) != 0 ||
      ::setxattr(old_.c_str(), "user.rating", "5", 1, 0) != 0)
    GTEST_SKIP() << "this file system has no extended attributes";
  const std::string stored_acl = attribute_of(old_, acl_name);
  replace(old_);
  EXPECT_EQ(attribute_of(old_, acl_name), stored_acl);
  EXPECT_EQ(attribute_of(old_, "user.rating"), "5");

  ASSERT_EQ(::setxattr(files_.path().c_str(), "system.posix_acl_default", acl.data(), sizeof acl, 0), 0);
  replace(plain);
  EXPECT_EQ(attribute_of(plain, acl_name), "");
}

TEST_F(ReplacedFile, HardLinksStayOneFileWhetherItGrowsOrShrinks) {
  std::filesystem::create_hard_link(old_, files_.path("twin"));
  std::string large;
  for (int n = 0; n < 400000; ++n) large += std::to_string(n);
  for (const std::string& bytes : {large, large.substr(7), std::string("short"), std::string()}) {
    replace(old_, bytes);
    EXPECT_TRUE(read_bytes(files_.path("twin")) == bytes) << bytes.size();
  }
  EXPECT_EQ(files_.file_count(), 2U);
}

TEST_F(ReplacedFile, IsUntouchedUntilTheCommitAndTakesWritesAfterIt) {
  for (const bool has_twin : {false, true}) {
    files_.text("old", "the old bytes");
    if (has_twin) std::filesystem::create_hard_link(old_, files_.path("twin"));
    OutputFile(old_, IfExists::kReplace).write("given up");
    OutputFile file(old_, IfExists::kReplace);
    const int descriptor = file.descriptor();
    file.write("head");
    EXPECT_EQ(read_bytes(old_), "the old bytes");
    file.commit();
    file.write(", tail");
    ASSERT_EQ(::pwrite(descriptor, "H", 1, 0), 1);
    EXPECT_EQ(read_bytes(old_), "Head, tail") << has_twin;
  }
}

TEST_F(ReplacedFile, StaysWholeIfThereIsNoRoomToCopyIntoIt) {
  std::filesystem::create_hard_link(old_, files_.path("twin"));
  ::chmod(files_.path().c_str(), 0777);
  ::chmod(old_.c_str(), 0666);
  EXPECT_TRUE(run_unprivileged([&] {
    OutputFile file(old_, IfExists::kReplace);
    file.write(std::string(5000, 'x'));
    const rlimit limit{1000, 1000};
    std::signal(SIGXFSZ, SIG_IGN);
    ::setrlimit(RLIMIT_FSIZE, &limit);
    if (error_from([&] { file.commit(); }).find("too large") == std::string::npos) std::abort();
  }));
  EXPECT_EQ(read_bytes(old_), "the old bytes");
  EXPECT_EQ(files_.file_count(), 2U);
}

TEST_F(ReplacedFile, AColleagueWhoMayWriteItDoesNotBecomeItsOwner) {
  if (::chown(old_.c_str(), kOwner, kTeam) != 0) GTEST_SKIP() << "only root can make another user's file";
  ::chmod(files_.path().c_str(), 0777);
  ::chmod(old_.c_str(), 0644);
  EXPECT_FALSE(run_unprivileged([&] { replace(old_); }));
  EXPECT_EQ(read_bytes(old_), "the old bytes");
  ::chmod(old_.c_str(), 0664);
  EXPECT_TRUE(run_unprivileged([&] { replace(old_); }));
  EXPECT_EQ(read_bytes(old_), "new");
  const struct stat after = status_of(old_);
  EXPECT_EQ(std::tuple(after.st_uid, after.st_gid, after.st_mode & 07777), std::tuple(kOwner, kTeam, 0664U));
  EXPECT_EQ(files_.file_count(), 1U);
}

TEST_F(ReplacedFile, MayLieInAReadOnlyFolder) {
  ::chmod(old_.c_str(), 0666);
  ::chmod(files_.path().c_str(), 0555);
  EXPECT_TRUE(run_unprivileged([&] { replace(old_); }));
  EXPECT_FALSE(run_unprivileged([&] { replace(files_.path("another")); }));
  ::chmod(files_.path().c_str(), 0700);
  EXPECT_EQ(read_bytes(old_), "new");
}

}  // namespace
}  // namespace twiddle::test
