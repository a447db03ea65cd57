#include "base/aligned_writer.h"

#include <fcntl.h>
#include <gtest/gtest.h>

#include <cerrno>
#include <random>

#include "base/file_descriptor.h"
#include "support/scratch.h"

namespace twiddle::test {
namespace {

TEST(AlignedWriter, WritesThatFollowOrGoBackGiveTheSameBytesAsInMemory) {
  const Scratch files;
  const std::string path = files.text("out", "");
  const FileDescriptor file(::open(path.c_str(), O_WRONLY));
  std::mt19937 random(1);
  std::string expected;
  AlignedWriter writer(file.get());
  for (int i = 0; i < 60; ++i) {
    const std::string bytes(1 + random() % 300000, static_cast<char>('A' + i));
    const size_t offset = i % 7 == 6 ? random() % expected.size() : expected.size();
    expected.replace(offset, bytes.size(), bytes);
    ASSERT_TRUE(writer.write(static_cast<int64_t>(offset), bytes));
  }
  ASSERT_TRUE(writer.flush());
  EXPECT_TRUE(read_bytes(path) == expected);
}

TEST(AlignedWriter, AFullDiskIsToldAtTheLatestByFlush) {
  const FileDescriptor full(::open("/dev/full", O_WRONLY));
  AlignedWriter writer(full.get());
  EXPECT_TRUE(writer.write(0, "sound"));
  EXPECT_FALSE(writer.flush());
  EXPECT_EQ(errno, ENOSPC);
}

}  // namespace
}  // namespace twiddle::test
