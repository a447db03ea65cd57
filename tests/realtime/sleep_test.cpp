#include <sys/resource.h>

#include "support/engine_rig.h"

namespace twiddle::test {
namespace {

/// Of all threads but this one, in 0.6 s.
long count_wakeups() {
  const auto so_far = [] {
    rusage all{};
    rusage own{};
    ::getrusage(RUSAGE_SELF, &all);
    ::getrusage(RUSAGE_THREAD, &own);
    return all.ru_nvcsw - own.ru_nvcsw;
  };
  const long before = so_far();
  pause_seconds(0.6);
  return so_far() - before;
}

using Sleep = EngineRig;

TEST_F(Sleep, WithNoStreamNoThreadWakes) {
  ASSERT_TRUE(play(steady_file(0.5F)));
  engine_.start_recording(files_.path("take.wav"));
  devices_->pull_output(4800);
  engine_.set_route({});
  EXPECT_TRUE(eventually([] { return count_wakeups() == 0; }));
}

TEST_F(Sleep, WhileAFileIsPausedNoThreadWakes) {
  ASSERT_TRUE(play(steady_file(0.5F)));
  devices_->pull_output(4800);
  engine_.pause();
  devices_->pull_output(60000);
  EXPECT_TRUE(eventually([] { return count_wakeups() == 0; }));
}

TEST_F(Sleep, AHealthyStreamNeedsNoSearchForDevices) {
  ASSERT_TRUE(listen());
  EXPECT_TRUE(eventually([&] {
    const size_t searches = devices_->search_count();
    pause_seconds(0.6);
    return devices_->search_count() == searches;
  }));
}

}  // namespace
}  // namespace twiddle::test
