#pragma once

#include <gtest/gtest.h>

#include "fft/vector_target.h"

namespace twiddle::test {

template <class Check>
void on_each_vector_target(const Check& check) {
  for (const std::string& target : runnable_vector_targets()) {
    SCOPED_TRACE(target);
    use_vector_target(target);
    check();
  }
  use_vector_target(runnable_vector_targets().front());
}

}  // namespace twiddle::test
