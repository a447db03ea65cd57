#include "service/autostart.h"

#include <gtest/gtest.h>

#include "support/scratch.h"

namespace twiddle::test {
namespace {

TEST(Autostart, ExecIsQuotedAsTheDesktopEntrySpecificationAsks) {
  const Scratch files;
  const std::string entry = files.path("autostart/a.desktop");
  add_autostart(entry, R"(/my apps/100%/$a"b`c\d/twiddle)", IfExists::kRefuse);
  EXPECT_CONTAINS(read_bytes(entry), R"(Exec="/my apps/100%%/\\$a\\"b\\`c\\\\d/twiddle" system on)");
  add_autostart(entry, "/usr/bin/twiddle", IfExists::kRefuse);
  EXPECT_CONTAINS(read_bytes(entry), "\nExec=\"/usr/bin/twiddle\" system on\n");
  EXPECT_CONTAINS(error_from([&] { add_autostart(entry, "/a\nb", IfExists::kRefuse); }), "plainer path");
}

}  // namespace
}  // namespace twiddle::test
