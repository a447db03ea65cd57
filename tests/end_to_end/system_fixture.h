#pragma once

#include <gtest/gtest.h>

#include "end_to_end/rig.h"

namespace twiddle::test {

/// For tests of `twiddle system` on a private sound server. `quiet_` takes a tone of -6 dB to -18 dB.
class SystemFixture : public testing::Test {
protected:
  explicit SystemFixture(decltype(&set_up_pulseaudio) set_up) : rig_(set_up) {}

  static constexpr double kToleranceDb = 0.05;

  void TearDown() override { system({"off"}); }

  Outcome system(Words arguments) const {
    arguments.insert(arguments.begin(), {program(), "system"});
    return run(arguments, rig_.environment);
  }

  SoundRig rig_;
  std::string quiet_ = rig_.files.text("quiet.txt", "Preamp: -12 dB\n");
};

}  // namespace twiddle::test
